using System.Globalization;
using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Text;
using PureHDF;
using PureHDF.VOL.Native;

namespace Layby.Files.Tables;

/// <summary>Reads one matrix of an Open Matrix file, as a row for each cell that is not zero.</summary>
internal static class OmxTable
{
    private const int MostZones = 5000;

    public static bool Is(byte[] bytes) => bytes is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public static Sequence Read(byte[] bytes, TableSource source, Section row)
    {
        Place file = new(source.File);
        (string[] zones, double[] trips) = Load(bytes, source, file);
        int[] filled = [.. Enumerable.Range(0, trips.Length).Where(i => trips[i] != 0).Take(Grid.MostRows + 1)];
        return filled.Length > Grid.MostRows ? throw Grid.TooLong(file) : new Sequence(file, new LazyRows(filled.Length, Pair));

        Node Pair(int index)
        {
            (int from, int to) = Math.DivRem(filled[index], zones.Length);
            double value = trips[filled[index]];
            return value is >= 0 and < double.PositiveInfinity
                ? new Mapping(file, [Cell(0, zones[from]), Cell(1, zones[to]), Cell(2, Text(value))])
                : new Unreadable(file, file.Fault(
                    $"The matrix holds {Spelling.Number(value)}, which is no number of trips.", "Write 0 where there are none."));
        }

        Entry Cell(int key, string text) => new(row.Keys[key].Name, file, new Scalar(file, text));
    }

    private static (string[] Zones, double[] Trips) Load(byte[] bytes, TableSource source, Place file)
    {
        try
        {
            using NativeFile omx = H5File.Open(new MemoryStream(bytes));
            IH5Dataset matrix = Choose(omx, "data", "matrix", source.Matrix, file)
                ?? throw file.Refuse("This file holds no matrix.", "Give an OMX file, which keeps its matrices under /data.");
            if (matrix.Space.Dimensions is not [var size, var across] || size != across || size > MostZones)
            {
                throw file.Refuse(
                    $"The matrix {Spelling.Quote(matrix.Name)} is {string.Join(" by ", matrix.Space.Dimensions)}.",
                    $"Give a square one of at most {MostZones} zones.");
            }

            string[] zones = Choose(omx, "lookup", "lookup", source.Lookup, file) switch
            {
                null => [.. Enumerable.Range(1, (int)size).Select(zone => Text(zone))],
                var ids when ids.Space.Dimensions is not [var length] || length != size => throw file.Refuse(
                    $"The lookup {Spelling.Quote(ids.Name)} does not have {size} zones, as the matrix has.", "Name another."),
                { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } ids =>
                    Array.ConvertAll(ids.Read<string?[]>(), id => id ?? ""),
                var ids => Array.ConvertAll(Numbers(ids), Text),
            };
            return (zones, Numbers(matrix));
        }
        catch (Exception e) when (e is not InputException)
        {
            // The library meets damage with exceptions of every type.
            throw file.Refuse(
                "This OMX file cannot be read: it is damaged, or packed in an unusual way.",
                "Export it again with zlib compression or none, or as CSV.");
        }
    }

    private static IH5Dataset? Choose(NativeFile omx, string group, string setting, string? name, Place file)
    {
        IH5Dataset[] all = omx.LinkExists(group) ? [.. omx.Group(group).Children().OfType<IH5Dataset>()] : [];
        string[] names = [.. all.Select(set => set.Name)];
        if (name is not null)
        {
            return all.FirstOrDefault(set => set.Name == name) ?? all.FirstOrDefault(set => Typed.Same(set.Name, name))
                ?? throw file.Refuse(
                    $"There is no {setting} {Spelling.Quote(name)}.",
                    names.Length > 0 ? Spelling.Suggest(name, names) : $"Remove the {setting} setting: the file has none.");
        }

        return all.Length <= 1 ? all.FirstOrDefault() : throw file.Refuse(
            $"This file has more than one {setting}: {Spelling.List(names.Select(Spelling.Quote))}.",
            $"Say which, as in {{file: {Path.GetFileName(file.File)}, {setting}: {names[0]}}}.");
    }

    /// <summary>The library converts nothing, so each type is read as itself.</summary>
    private static double[] Numbers(IH5Dataset set) => (set.Type.Class, set.Type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 8) => set.Read<double[]>(),
        (H5DataTypeClass.FloatingPoint, 4) => Widen<float>(set),
        (H5DataTypeClass.FixedPoint, 8) => Widen<long>(set),
        (H5DataTypeClass.FixedPoint, 4) => set.Type.FixedPoint.IsSigned ? Widen<int>(set) : Widen<uint>(set),
        (H5DataTypeClass.FixedPoint, 2) => set.Type.FixedPoint.IsSigned ? Widen<short>(set) : Widen<ushort>(set),
        (H5DataTypeClass.FixedPoint, 1) => set.Type.FixedPoint.IsSigned ? Widen<sbyte>(set) : Widen<byte>(set),
        _ => throw new NotSupportedException(),
    };

    private static double[] Widen<T>(IH5Dataset set)
        where T : System.Numerics.INumber<T> => Array.ConvertAll(set.Read<T[]>(), double.CreateChecked);

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
