using Layby.Tests;

namespace Layby.Cli.Tests;

/// <summary>Cuts, repeats and alters the bytes of a file for each parser. LAYBY_FUZZ_TRIALS asks for a longer run.</summary>
[Trait("Tier", "Slow")]
public sealed class DamagedFileTests : Workspace
{
    private static readonly int Trials =
        int.TryParse(Environment.GetEnvironmentVariable("LAYBY_FUZZ_TRIALS"), out int n) ? n : 40;

    private static readonly byte[] Marks = [.. "\0\n\t ,;:.-+0019eE\"{}[]<>~=%"u8, 0x7F, 0x80, 0xFF];

    [Theory]
    [InlineData("tntp", "tiny_net.tntp")]
    [InlineData("tntp", "tiny_trips.tntp")]
    [InlineData("tntp", "scenario.yaml")]
    [InlineData("json-records-under-a-key", "sites.json")]
    [InlineData("parquet-called-encoding", "od.parquet")]
    [InlineData("omx-big-endian", "od.omx")]
    [InlineData("omx-dim", "od.omx")]
    [InlineData("omx-na", "od.omx")]
    [InlineData("side-by-side-tables", "road.xlsx")]
    [InlineData("many-dates-added-up", "od.csv")]
    [InlineData("matrix-transposed", "od.csv")]
    [InlineData("headerless-first-row", "sites.csv")]
    [InlineData("postmiles-restart-by-county", "interchanges.csv")]
    [InlineData("gmns-crs", "net/config.csv")]
    [InlineData("gmns-crs", "net/node.csv")]
    [InlineData("gmns-uses", "net/link.csv")]
    [InlineData("zone-ids-read-as-nodes", "net/node.csv")]
    [InlineData("zone-ids-read-as-nodes", "net/demand.csv")]
    public void A_damaged_table_is_read_or_refused(string name, string file) => Damage(name, file, "check", Folder);

    [Theory]
    [InlineData("bast-hourly", "zst.csv", "counts", "--column", "count=KFZ_R1")]
    [InlineData("counts-hhmm", "counts.csv", "counts")]
    [InlineData("day-per-row-counts", "counts.csv", "counts")]
    [InlineData("charges-duration", "units.csv", "charges")]
    [InlineData("charges-duration", "days.csv", "charges")]
    [InlineData("energy-with-unit-in-cell", "log.csv", "charges")]
    [InlineData("gmt-times-and-unused-column", "log.csv", "charges")]
    [InlineData("charge-time-taken-for-stay", "log.csv", "charges")]
    [InlineData("open-ev-data-new", "vehicles.json", "vehicles")]
    [InlineData("vehicle-units", "per-mile.csv", "vehicles")]
    public void A_damaged_import_is_read_or_refused(string name, string file, string kind, params string[] flags) =>
        Damage(name, file, ["import", kind, At(file), "--json", .. flags]);

    [Fact]
    public void A_Parquet_footer_that_its_library_would_read_for_ever_is_refused()
    {
        byte[] bytes = File.ReadAllBytes(Repository.PathTo("tests/cases/files/parquet-called-encoding/od.parquet"));
        bytes[209] = 0xA3;
        File.WriteAllBytes(At("od.parquet"), bytes);
        Layby("check", Folder, "--set", "demand.od=od.parquet").IsRefused("This Parquet file cannot be read");
    }

    private static byte[] Damaged(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length + 1), end = Math.Min(bytes.Length, at + 1 + random.Next(random.Next(2) == 0 ? 4 : 80));
        return random.Next(6) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..end], .. Enumerable.Repeat(bytes[at..end], random.Next(30)).SelectMany(run => run), .. bytes[at..]],
            3 => [.. bytes[..at], (byte)random.Next(256), .. bytes.Skip(at + 1)],
            _ => [.. bytes[..at], Marks[random.Next(Marks.Length)], .. bytes.Skip(at + 1)],
        };
    }

    private void Damage(string name, string file, params string[] args)
    {
        string folder = Repository.PathTo($"tests/cases/files/{name}");
        foreach (string path in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories))
        {
            File.Copy(path, Write(Path.GetRelativePath(folder, path), ""), overwrite: true);
        }

        byte[] sound = File.ReadAllBytes(At(file));
        for (int seed = 0; seed < Trials; seed++)
        {
            Random random = new(seed);
            File.WriteAllBytes(
                At(file), Enumerable.Range(0, random.Next(1, 4)).Aggregate(sound, (all, _) => Damaged(all, random)));
            Run run = Layby(args);
            Assert.True(run.Code is 0 or 2 && !run.Error.Contains("Exception"), $"Seed {seed}: {run.Error}");
        }
    }
}
