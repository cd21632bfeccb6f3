using System.Globalization;
using System.Text;
using CsCheck;

namespace Layby.Files.Tests;

[Trait("Tier", "Slow")]
public sealed class MangledInputTests : Folder
{
    private static readonly byte[][] Scraps =
    [
        .. "\"|'|,|;|:|: |\t|\n|\r|- |[|]|{|}|&a |*a|<<|!!x |? |#|.|=|%|\\|\"\\uD800\"|\0|null|1e999|Total|양|\uFFFE|---\n|"
            .Split('|').Select(Encoding.UTF8.GetBytes),
        [0xFF], [0xB0, 0xA1], [0xFF, 0xFE],
    ];

    [Theory]
    [InlineData("scenario.yaml", Yaml, "name=x")]
    [InlineData("t.csv", "id,km,direction,existing\ns1,30.5,both,1\n\"s,2\",60,increasing,-\n", "sites=t.csv")]
    [InlineData("t.csv", "x;A;B;C\nA;0;1,5;2\nB;1.000;0;2\nC;1;2;0\n", "demand.od=t.csv")]
    public void A_mangled_file_loads_or_is_refused_clearly(string name, string text, string setting) =>
        Seeded.Each(Mangled(text), 1000, bytes =>
        {
            Write(name, bytes);
            LoadsOrIsRefused(setting);
        });

    [Theory]
    [InlineData("node.csv", NetworkTests.Nodes)]
    [InlineData("link.csv", NetworkTests.Links)]
    [InlineData("config.csv", "long_length,speed,crs\nmile,mph,4326\n")]
    [InlineData("s.geojson", NetworkTests.Points)]
    public void A_mangled_network_loads_or_is_refused_clearly(string name, string text)
    {
        Write("node.csv", NetworkTests.Nodes);
        Write("link.csv", NetworkTests.Links);
        Write("s.geojson", NetworkTests.Points);
        Edit(
            Yaml[Yaml.IndexOf("road:", StringComparison.Ordinal)..Yaml.IndexOf("sites:", StringComparison.Ordinal)],
            "road: {gmns: .}\n");
        Seeded.Each(Mangled(text), 300, bytes =>
        {
            Write(name, bytes);
            LoadsOrIsRefused("sites=s.geojson");
        });
    }

    [Fact]
    public void A_mangled_workbook_or_OMX_file_loads_or_is_refused_clearly()
    {
        string sheet = Xlsx.Sheet([[null, "A", "C"], ["A", 0, 1.5], ["C", new DateTime(2024, 3, 4), "2"]]);
        Gen<byte[]> books = Gen.OneOf(
            Mangled(sheet).Select(xml => Xlsx.Pack(("S", Encoding.UTF8.GetString(xml)))), Damaged(Xlsx.Pack(("S", sheet))));
        Seeded.Each(books, 300, bytes => LoadsOrIsRefused($"demand.od={Write("t.xlsx", bytes)}"));
        Seeded.Each(
            Damaged(WorkbookTests.Omx()),
            300,
            bytes => LoadsOrIsRefused($"demand.od={{file: '{Write("t.omx", bytes)}', matrix: AM, lookup: gate}}"));
    }

    [Theory]
    [InlineData("sites[1].max_fixed=4")]
    [InlineData("vehicles.car.soc={mean: 0.5, sd: 0}")]
    [InlineData("sites={file: t.csv, columns: {id: a}, where: {km: 1}, encoding: gbk}")]
    public void A_mangled_setting_loads_or_is_refused_clearly(string setting)
    {
        Write("t.csv", "a,km\ns,1\n");
        Seeded.Each(Mangled(setting), 500, bytes => LoadsOrIsRefused(Encoding.UTF8.GetString(bytes)));
    }

    [Theory]
    [InlineData(",", ".")]
    [InlineData(".", ",")]
    [InlineData("\u202F", ",")]
    public void Formatted_numbers_are_read_right_or_called_ambiguous(string thousands, string mark)
    {
        NumberFormatInfo format = new() { NumberGroupSeparator = thousands, NumberDecimalSeparator = mark };
        Gen<double> number = Gen.Select(Gen.Int[1, 3_000_000], Gen.Int[0, 4], (digits, places) => digits / Math.Pow(10, places));
        Seeded.Each(number.Array[1, 3], 200, trips =>
        {
            Write(
                "od.csv",
                $"origin;destination;trips\n{string.Concat(trips.Select(t => $"A;C;{t.ToString("#,0.####", format)}\n"))}");
            try
            {
                Assert.Equal(trips, Load("demand.od=od.csv").Demand.Od.Select(pair => pair.Trips));
            }
            catch (InputException e)
            {
                Assert.Contains("ambiguous", Assert.Single(e.Faults).Cause, StringComparison.Ordinal);
            }
        });
    }

    private static Gen<byte[]> Damaged(byte[] sound) =>
        Gen.Select(Gen.Int[0, sound.Length - 1], Gen.Byte).Array[1, 3].Select(edits =>
        {
            byte[] bytes = [.. sound];
            Array.ForEach(edits, edit => bytes[edit.Item1] = edit.Item2);
            return bytes;
        });

    private static Gen<byte[]> Mangled(string text) =>
        Gen.Select(Gen.Int[0, 9999], Gen.Int[0, 3], Gen.OneOf(Scraps)).Array[1, 3].Select(edits =>
        {
            List<byte> bytes = [.. Encoding.UTF8.GetBytes(text)];
            foreach ((int position, int cut, byte[] scrap) in edits)
            {
                int at = position % bytes.Count;
                bytes.RemoveRange(at, Math.Min(cut, bytes.Count - at));
                bytes.InsertRange(at, scrap);
            }

            return bytes.ToArray();
        });

    private void LoadsOrIsRefused(string setting)
    {
        IReadOnlyList<Fault> said;
        try
        {
            said = Warnings(setting);
        }
        catch (InputException e)
        {
            said = e.Faults;
            Assert.NotEmpty(said);
        }

        Assert.All(said, fault => Assert.True(fault is { File.Length: > 0, Cause.Length: > 0, Remedy.Length: > 0 }, $"{fault}"));
    }
}
