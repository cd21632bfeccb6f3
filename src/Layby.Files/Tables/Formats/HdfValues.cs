using System.Buffers.Binary;
using System.Globalization;
using System.Reflection;
using PureHDF;

namespace Layby.Files.Tables.Formats;

/// <summary>Reads HDF5 datasets and attributes of any type of number, in either byte order.</summary>
internal static class HdfValues
{
    private const BindingFlags AnyMember = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static double[] Numbers(IH5Dataset dataset)
    {
        bool isBigEndian = ResetByteOrder(dataset.Type);
        ulong length = dataset.Space.Dimensions.Aggregate((ulong)dataset.Type.Size, (all, size) => all * size);
        byte[] bytes = new byte[checked((int)length)];
        dataset.Read(bytes);
        return Decode(bytes, dataset.Type, isBigEndian);
    }

    public static string[] Texts(IH5Dataset dataset) => IsText(dataset.Type)
        ? Array.ConvertAll(dataset.Read<string?[]>(), id => id ?? "")
        : Array.ConvertAll(Numbers(dataset), number => number.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>An attribute's one value, whether it is stored as a number or as text; null if it has none.</summary>
    public static double? Attribute(IH5Object owner, string name)
    {
        if (owner.Attributes().FirstOrDefault(a => a.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is not { } found)
        {
            return null;
        }

        if (IsText(found.Type))
        {
            string? text = found.Read<string?[]>().FirstOrDefault();
            return double.TryParse(text, CultureInfo.InvariantCulture, out double n) ? n : null;
        }

        bool isBigEndian = ResetByteOrder(found.Type);
        Array? cells = found.Space.Dimensions.Any(size => size != 1) ? null : found.Type.Size switch
        {
            1 => new[] { found.Read<sbyte>() },
            2 => new[] { found.Read<short>() },
            4 => new[] { found.Read<int>() },
            8 => new[] { found.Read<long>() },
            _ => null,
        };
        byte[] bytes = new byte[cells is null ? 0 : found.Type.Size];
        Buffer.BlockCopy(cells ?? bytes, 0, bytes, 0, bytes.Length);
        return cells is null ? null : Decode(bytes, found.Type, isBigEndian)[0];
    }

    private static bool IsText(IH5DataType type) => type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;

    /// <summary>
    /// Whether the type is big-endian. PureHDF 2.2 refuses such data and keeps the order private, so the type is marked as
    /// little-endian here, and its bytes are reversed afterwards.
    /// </summary>
    private static bool ResetByteOrder(IH5DataType type)
    {
        object? message = type.GetType().GetField("_dataType", AnyMember)?.GetValue(type);
        object? bits = message?.GetType().GetProperty("BitField", AnyMember)?.GetValue(message);
        FieldInfo? order = bits?.GetType().GetField("<ByteOrder>k__BackingField", AnyMember);
        if (order?.GetValue(bits)?.ToString() != "BigEndian")
        {
            return false;
        }

        order.SetValue(bits, Enum.Parse(order.FieldType, "LittleEndian"));
        return true;
    }

    private static double[] Decode(byte[] bytes, IH5DataType type, bool isBigEndian)
    {
        bool? isSigned = type.Class == H5DataTypeClass.FixedPoint ? type.FixedPoint.IsSigned : null;
        Func<ReadOnlySpan<byte>, double> read = (type.Class, type.Size, isSigned) switch
        {
            (H5DataTypeClass.FloatingPoint, 8, _) => BinaryPrimitives.ReadDoubleLittleEndian,
            (H5DataTypeClass.FloatingPoint, 4, _) => cell => BinaryPrimitives.ReadSingleLittleEndian(cell),
            (H5DataTypeClass.FloatingPoint, 2, _) => cell => (double)BinaryPrimitives.ReadHalfLittleEndian(cell),
            (_, <= 8, not null) or (H5DataTypeClass.Enumerated, <= 8, _) => cell => ReadInteger(cell, isSigned == true),
            _ => throw new NotSupportedException(),
        };
        double[] values = new double[bytes.Length / type.Size];
        for (int i = 0; i < values.Length; i++)
        {
            Span<byte> cell = bytes.AsSpan(i * type.Size, type.Size);
            cell[..(isBigEndian ? cell.Length : 0)].Reverse();
            values[i] = read(cell);
        }

        return values;
    }

    private static double ReadInteger(ReadOnlySpan<byte> cell, bool isSigned)
    {
        Span<byte> wide = stackalloc byte[8];
        wide.Fill(isSigned && cell[^1] >= 0x80 ? (byte)0xFF : (byte)0);
        cell.CopyTo(wide);
        return isSigned ? BinaryPrimitives.ReadInt64LittleEndian(wide) : (double)BinaryPrimitives.ReadUInt64LittleEndian(wide);
    }
}
