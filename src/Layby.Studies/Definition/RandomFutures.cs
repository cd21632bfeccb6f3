using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Formatting;
using MathNet.Numerics.Distributions;

namespace Layby.Studies.Definition;

/// <summary>Futures drawn at random, each key by itself.</summary>
internal sealed record RandomFutures(int Count)
{
    public int Seed { get; init; } = 1;

    public IReadOnlyList<KeyRange> Ranges { get; init; } = [];

    public IEnumerable<Future> Futures() => Enumerable.Range(1, Count).Select(draw => new Future($"draw {draw}")
    {
        Set = [.. Ranges.Select(range => range.At(Chance(range.Key, draw)))],
    });

    /// <summary>A hash and not a stream, so that more draws or another key leave the earlier numbers as they were.</summary>
    private double Chance(string key, int draw)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{Seed} {draw} {key}")));
        return ((BinaryPrimitives.ReadUInt64LittleEndian(hash) >> 12) + 0.5) / (1L << 52);
    }
}

/// <summary>Even between its ends or, with a likeliest value, triangular.</summary>
internal sealed record KeyRange(double Min, double Max)
{
    public string Key { get; init; } = "";

    public SourceLocation Place { get; init; }

    public double? Likeliest { get; init; }

    public bool Whole { get; init; }

    public Setting At(double chance)
    {
        // Whole numbers at the ends get as much room as the others. Other values are rounded, so that they can be read and typed.
        (double low, double high) = Whole ? (Min - 0.5, Max + 0.5) : (Min, Max);
        double value = Likeliest is double mode ? Triangular.InvCDF(low, high, mode, chance) : double.Lerp(low, high, chance);
        double unit = Whole ? 1 : Math.Pow(10, Math.Floor(Math.Log10(Max - Min)) - 3);
        return new Setting(
            Key, new ScalarNode(Place, Spelling.Number(Math.Clamp(unit * Math.Round(value / unit), Min, Max) + 0.0)), Place);
    }
}
