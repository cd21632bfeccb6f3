using System.Globalization;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;
using PureHDF;
using PureHDF.VOL.Native;

namespace Layby.Files.Tables.Formats;

/// <summary>Reads one matrix of an Open Matrix file, as a row for each cell that is not zero.</summary>
internal static class OmxFormat
{
    private const int MaxZones = 5000;

    public static bool Is(byte[] bytes) => bytes is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public static SequenceNode Read(byte[] bytes, TableSource source, KeySection row, ReadContext context)
    {
        SourceLocation file = new(source.File);
        (string[] down, string[] across, double[] trips, string lookup) = Load(bytes, source, context);
        int[] filled = [.. Enumerable.Range(0, trips.Length).Where(i => trips[i] != 0).Take(CellGrid.MaxRows + 1)];
        double[] values = Array.ConvertAll(filled, i => trips[i]);
        int rowKey = source.Rows == MatrixRows.Destinations ? 1 : 0;
        return filled.Length > CellGrid.MaxRows
            ? throw CellGrid.TooLong(file)
            : new SequenceNode(file, Pairs(down, across, filled, values, row, rowKey, file)) { PlacesHeading = lookup };
    }

    private static LazyRows Pairs(
        string[] down, string[] across, int[] cells, double[] trips, KeySection row, int rowKey, SourceLocation file)
    {
        MappingEntry Cell(int key, string text) => MappingEntry.Scalar(row.Keys[key].Name, file, text);
        return new LazyRows(cells.Length, i => trips[i] is >= 0 and < double.PositiveInfinity
            ? new MappingNode(file, [
                Cell(rowKey, down[cells[i] / across.Length]), Cell(1 - rowKey, across[cells[i] % across.Length]),
                Cell(2, trips[i].ToString("R", CultureInfo.InvariantCulture))])
            : new ErrorNode(file, file.Fault(
                $"The matrix holds {Spelling.Number(trips[i])}, which is not a valid number of trips.",
                $"Write 0 where there are none, or give the table missing: {Spelling.Number(trips[i])}.")));
    }

    private static (string[] Down, string[] Across, double[] Trips, string Lookup) Load(
        byte[] bytes, TableSource source, ReadContext context)
    {
        SourceLocation file = new(source.File);
        try
        {
            using NativeFile omx = H5File.Open(new ReadLimitedStream(bytes));
            IH5Dataset[] matrices = Datasets(omx, "data");
            IH5Dataset matrix =
                (source.Matrix is { } name ? Named(matrices, "matrix", name, file) : Only(matrices, "matrix", file))
                ?? throw file.Refuse("This file holds no matrix.", "Give an OMX file, which keeps its matrices under /data.");
            if (matrix.Space.Dimensions is not [<= MaxZones and var rows, <= MaxZones and var columns] || matrix.Type.Size > 8)
            {
                throw file.Refuse(
                    $"The matrix {Spelling.Quote(matrix.Name)} is {string.Join(" by ", matrix.Space.Dimensions)}.",
                    $"Give one of numbers, with at most {MaxZones} zones each way.");
            }

            (IH5Dataset? down, IH5Dataset? across) = Lookups(Datasets(omx, "lookup"), rows, columns, source);
            string[] downIds = Ids(down, rows);
            string[] acrossIds = across == down && rows == columns ? downIds : Ids(across, columns);
            return (downIds, acrossIds, Trips(omx, matrix, source, context), down?.Name ?? "");
        }
        catch (Exception e) when (e is not InputException)
        {
            // On a damaged file, the library may throw any type of exception.
            throw file.Refuse(
                "This OMX file cannot be read: it is damaged, or has an unsupported compression.",
                "Export it again with zlib compression or none, or as CSV.");
        }
    }

    private static string[] Ids(IH5Dataset? lookup, ulong count) =>
        lookup is null ? [.. Enumerable.Range(1, (int)count).Select(zone => Spelling.Number(zone))] : HdfValues.Texts(lookup);

    /// <summary>The cells, with 0 in those that have no value.</summary>
    private static double[] Trips(NativeFile omx, IH5Dataset matrix, TableSource source, ReadContext context)
    {
        double[] trips = HdfValues.Numbers(matrix);
        bool isSingle = matrix.Type is { Class: H5DataTypeClass.FloatingPoint, Size: 4 };
        int Clear(double? code)
        {
            int count = 0;
            double stored = isSingle ? (float)(code ?? 0) : code ?? 0;
            for (int i = 0; i < trips.Length && stored != 0; i++)
            {
                (trips[i], count) = trips[i].Equals(stored) ? (0, count + 1) : (trips[i], count);
            }

            return count;
        }

        SourceLocation file = new(source.File);
        IEnumerable<double?> codes =
            source.Missing.Select(code => double.TryParse(code, CultureInfo.InvariantCulture, out double n) ? n : (double?)null);
        CodeTranslation.NoteMissing(codes.Sum(Clear), source, context);
        double? missingCode = HdfValues.Attribute(matrix, "NA") ?? HdfValues.Attribute(omx, "NA");
        if (Clear(missingCode) is > 0 and int unknown)
        {
            context.Warnings.Add(file.Fault(
                $"In the matrix {Spelling.Quote(matrix.Name)}, NA = {Spelling.Number(missingCode ?? 0)} marks "
                + $"{Wording.Count(unknown, "cell")} as having no value, which is read as no trips.",
                $"To confirm that, give the table missing: {Spelling.Number(missingCode ?? 0)}."));
        }

        if (HdfValues.Attribute(matrix, "pa-format") is 1)
        {
            context.Warnings.Add(file.Fault(
                $"The matrix {Spelling.Quote(matrix.Name)} is marked as productions and attractions, "
                + "but is read as one-way trips.",
                "Convert it to origins and destinations, or the return trips are left out."));
        }

        return trips;
    }

    /// <summary>A lookup labels the dimension that its DIM names or, with none, each dimension that is as long.</summary>
    private static (IH5Dataset? Down, IH5Dataset? Across) Lookups(IH5Dataset[] all, ulong rows, ulong columns, TableSource source)
    {
        SourceLocation file = new(source.File);
        Dictionary<IH5Dataset, double?> dims = all.ToDictionary(set => set, set => HdfValues.Attribute(set, "DIM"));
        IH5Dataset[] named = [.. source.Lookup.Select(name => Named(all, "lookup", name, file))];
        IH5Dataset? For(int dim)
        {
            bool Fits(IH5Dataset set) =>
                (dims[set] ?? dim) == dim && set.Space.Dimensions.SequenceEqual([dim == 0 ? rows : columns]);
            IH5Dataset[] fitting = Array.FindAll(all, Fits), own = Array.FindAll(fitting, set => dims[set] is not null);
            return named.Length > 1 && Fits(named[dim]) ? named[dim]
                : Array.Find(named, Fits) ?? Only(named.Length > 0 && own.Length > 0 ? own : fitting, "lookup", file);
        }

        (IH5Dataset? down, IH5Dataset? across) = (For(0), For(1));
        IH5Dataset? mismatched = Array.Find(named, set => set != down && set != across);
        return mismatched is null && (all.Length == 0 ? rows == columns : down is not null && across is not null)
            ? (down, across)
            : throw file.Refuse(
                mismatched is null
                    ? $"The matrix is {rows} by {columns}, but no lookup labels its {(down is null ? "rows" : "columns")}."
                    : $"The lookup {Spelling.Quote(mismatched.Name)} does not fit the matrix, which is {rows} by {columns}.",
                mismatched is null ? "Export it with a lookup of that length." : "Name another.");
    }

    private static IH5Dataset[] Datasets(NativeFile omx, string group) =>
        omx.LinkExists(group) ? [.. omx.Group(group).Children().OfType<IH5Dataset>()] : [];

    private static IH5Dataset Named(IH5Dataset[] all, string setting, string name, SourceLocation file) =>
        Array.Find(all, set => set.Name == name) ?? Array.Find(all, set => InputText.AreEqual(set.Name, name))
        ?? throw file.Refuse(
            $"There is no {setting} {Spelling.Quote(name)}.",
            all.Length > 0
                ? Spelling.Suggest(name, all.Select(set => set.Name))
                : $"Remove the {setting} setting: the file has none.");

    private static IH5Dataset? Only(IH5Dataset[] all, string setting, SourceLocation file) => all.Length <= 1
        ? all.FirstOrDefault()
        : throw file.Refuse(
            $"This file has more than one {setting}: {Spelling.List(all.Select(set => Spelling.Quote(set.Name)))}.",
            $"Say which, as in {{file: {Path.GetFileName(file.File)}, {setting}: {all[0].Name}}}.");
}
