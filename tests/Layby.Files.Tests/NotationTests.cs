using System.Globalization;
using CsCheck;
using Layby.Files.Documents;
using Layby.Files.Tables.Columns;
using Layby.Files.Text;

namespace Layby.Files.Tests;

public sealed class NotationTests : Folder
{
    [Theory]
    [InlineData("id,km\ns,K45+300", "", 45.3)]
    [InlineData("id,Chainage\ns,ZK45+030.5", "", 45.0305)]
    [InlineData("id,km\ns,45+300", "", 45.3)]
    [InlineData("id,km\ns,10 mi", "", 16.09344)]
    [InlineData("id,Miles\ns,10", "", 16.09344)]
    [InlineData("id,Miles\ns,10 km", "", 10)]
    [InlineData("id,km\ns,10", ", length_unit: miles", 16.09344)]
    [InlineData("id,Post (ft)\ns,5280", ", columns: {km: Post (ft)}", 1.609344)]
    [InlineData("id,Post\n,(m)\ns,2500", ", columns: {km: Post}", 2.5)]
    [InlineData("id,Post on M1\ns,25", ", columns: {km: Post on M1}", 25)]
    [InlineData("a,x,x\ns,1,2", ", columns: {id: a, km: column C}", 2)]
    [InlineData("s,1,2", ", columns: {id: column 1, km: column 2}", 1)]
    public void A_km_post_is_read_in_its_own_unit(string text, string settings, double km)
    {
        Write("t.csv", text);
        Assert.Equal(km, Assert.Single(Load($"sites={{file: t.csv{settings}}}").Sites).Km!.Value, 9);
    }

    [Theory]
    [InlineData("8°21'36\"W", -8.36)]
    [InlineData("W 8 21 36", -8.36)]
    [InlineData("-0° 21′ 36″", -0.36)]
    [InlineData("8°21,6'E", 8.36)]
    [InlineData("8.36° w", -8.36)]
    [InlineData("8°21'36\"N", null)]
    [InlineData("8°61'W", null)]
    [InlineData("-8°21'E", null)]
    public void A_longitude_is_read_with_its_side(string text, double? degrees) =>
        Assert.Equal(degrees, QuantityParser.Parse(text, Quantity.Longitude) is { } read ? Math.Round(read, 9) : null);

    [Theory]
    [InlineData("yyyy-MM-ddTHH:mm:ss'+01:00'")]
    [InlineData("yyyy/M/d H:mm")]
    [InlineData("yyyyMMdd HHmm")]
    [InlineData("yyyy年M月d日 H时mm分")]
    [InlineData("d.M.yy HH.mm")]
    [InlineData("dd/MM/yyyy HH:mm:ss.fff")]
    [InlineData("M/d/yyyy h:mm tt")]
    [InlineData("ddd, dd-MMM-yy HH:mm")]
    [InlineData("MMMM d, yyyy h:mm:ss tt")]
    public void Dates_are_read_as_they_were_written(string format) => Seeded.Each(Gen.Int[0, 15_000_000], 200, minutes =>
    {
        DateTime moment = new DateTime(2000, 1, 1).AddMinutes(minutes);
        DateOrder order = format[0] == 'M' ? DateOrder.MonthFirst : DateOrder.DayFirst;
        Assert.Equal(moment, Timestamps.Parse(moment.ToString(format, CultureInfo.InvariantCulture), order));
    });

    [Fact]
    public void Another_date_or_the_setting_settles_the_order()
    {
        const string Cell = "03/04/2024";
        Assert.Equal(new DateTime(2024, 4, 3), new CellDateParser([Cell, "13/04/2024"], new()).Value(Cell));
        Assert.Equal(new DateTime(2024, 3, 4), new CellDateParser([Cell, "04/13/2024"], new()).Value(Cell));
        Assert.Equal(new DateTime(2024, 3, 4), new CellDateParser([Cell], new() { Dates = DateOrder.MonthFirst }).Value(Cell));
        ErrorNode asked = Assert.IsType<ErrorNode>(new CellDateParser([Cell], new()).Read(Cell, new SourceLocation("t.csv", 2)));
        Assert.Contains("dates: day_first", asked.Fault!.Remedy, StringComparison.Ordinal);
    }

    [Fact]
    public void Any_text_gives_a_value_in_range_or_none() => Seeded.Each(
        Gen.OneOf("0|1|12|31|99|2024|-|/|.|,|:| |T|+|°|'|K|N|mi|pm|Mar|年|٣".Split('|')).Array[1, 9].Select(string.Concat),
        20_000,
        text =>
        {
            Assert.True(Timestamps.Hour(text) is null or (>= 0 and <= 24), text);
            Assert.True(Timestamps.Parse(text, DateOrder.MonthFirst) is null or { Year: >= 1900 and <= 2201 }, text);
            Assert.All(
                Enum.GetValues<Quantity>(),
                quantity => Assert.True(double.IsFinite(QuantityParser.Parse(text, quantity) ?? 0), text));
        });
}
