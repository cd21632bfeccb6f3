using System.Globalization;

namespace Layby.Formatting;

/// <summary>Numbers rounded for reading. The JSON keeps every digit.</summary>
internal static class NumberText
{
    /// <summary>Whole units, unless the currency is so large (millions, say) that they would hide the sum.</summary>
    public static int MoneyDecimals(double amount) =>
        Math.Abs(amount) is < 1e-8 or >= 100 ? 0 : Math.Min(8, 2 - (int)Math.Floor(Math.Log10(Math.Abs(amount))));

    public static string Money(double amount, string currency) => $"{Fixed(amount, MoneyDecimals(amount))} {currency}".TrimEnd();

    public static string Fixed(double value, int decimals) =>
        (Math.Round(value, decimals) == 0 ? 0 : value).ToString($"N{decimals}", CultureInfo.InvariantCulture);

    public static string Signed(double change, int decimals) =>
        (Math.Round(change, decimals) > 0 ? "+" : "") + Fixed(change, decimals);

    /// <summary>An input, to the digits that a person would have typed.</summary>
    public static string AsGiven(double value) => value.ToString("#,0.######", CultureInfo.InvariantCulture);

    /// <summary>A sum that may be typed back into a scenario, and so is not rounded to whole units.</summary>
    /// <summary>To so many digits, with no separators and no exponent, so that it also serves in a file.</summary>
    public static string Significant(double value, int digits) =>
        (double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0)
            .ToString("0.############", CultureInfo.InvariantCulture);

    public static string Price(double amount, string currency) => $"{AsGiven(amount)} {currency}".TrimEnd();

    /// <summary>Trips or sessions a day, which are expected values and so need not be whole.</summary>
    public static string Daily(double count) => count switch
    {
        < 0.0005 => "0",
        < 0.05 => "<0.1",
        _ => Fixed(count, count < 9.95 ? 1 : 0),
    };

    public static string Percent(double share) => $"{Fixed(100 * share, 1)} %";

    /// <summary>A share that was given, to the digits that were typed.</summary>
    public static string Share(double share) => $"{AsGiven(100 * share)} %";

    /// <summary>The wider side of an interval: the other may have been cut at 0 or 1.</summary>
    public static string Margin(double value, Interval interval, int decimals, double scale = 1) =>
        $"±{Fixed(scale * Math.Max(value - interval.Low, interval.High - value), decimals)}";

    /// <summary>The change from a baseline, as a share or, if large, a multiple; blank where it would mean nothing.</summary>
    public static string Change(double value, double baseline, int decimals)
    {
        if (Fixed(value, decimals) == Fixed(baseline, decimals) || Math.Round(baseline, decimals) == 0)
        {
            return "";
        }

        double share = value / baseline - 1;
        return share > 2 ? $"× {Fixed(share + 1, 1)}" : (share > 0 ? "+" : "-") + Percent(Math.Abs(share));
    }

    public static string Gap(double gap) => gap == 0 ? "0" : gap.ToString("0.0e0", CultureInfo.InvariantCulture);

    public static string Duration(double seconds) =>
        seconds < 60 ? $"{Fixed(seconds, 1)} s" : $"{(int)seconds / 60} min {(int)seconds % 60} s";
}
