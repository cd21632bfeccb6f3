using Layby.Formatting;

namespace Layby.Tests;

public class FiguresTests
{
    [Theory]
    [InlineData(1234567.8, "1,234,568 EUR")]
    [InlineData(0.175, "0.175 EUR")]
    [InlineData(-12.34, "-12.3 EUR")]
    [InlineData(0, "0 EUR")]
    [InlineData(-1e-9, "0 EUR")]
    public void Money_keeps_its_leading_digits(double amount, string expected) =>
        Assert.Equal(expected, NumberText.Money(amount, "EUR"));

    [Theory]
    [InlineData(75, 100, "-25.0 %")]
    [InlineData(150, 100, "+50.0 %")]
    [InlineData(650, 100, "× 6.5")]
    [InlineData(5, 0, "")]
    [InlineData(1e-9, 1e-12, "")]
    public void A_change_is_a_share_of_the_baseline(double value, double baseline, string expected) =>
        Assert.Equal(expected, NumberText.Change(value, baseline, decimals: 0));

    [Theory]
    [InlineData("day", "2 days")]
    [InlineData("battery", "2 batteries")]
    [InlineData("class", "2 classes")]
    public void A_count_takes_the_plural(string noun, string expected) => Assert.Equal(expected, Wording.Count(2, noun));
}
