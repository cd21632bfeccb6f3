using System.Globalization;
using Layby.Numerics;

namespace Layby.Files.Text;

/// <summary>One part of a unit, such as the "per 100 miles" of kWh/100mi.</summary>
internal sealed record UnitTerm(Dimension Dimension, double Size, bool IsPer, string Words);

/// <summary>The unit that a key or a heading states in its name.</summary>
/// <param name="Terms">Its parts, in the order written.</param>
/// <param name="Subject">The name's other words, run together.</param>
internal sealed record StatedUnit(IReadOnlyList<UnitTerm> Terms, string Subject)
{
    public static StatedUnit Parse(string name)
    {
        string[] words = UnitWords.Split(name);
        List<UnitTerm> terms = [];
        (string subject, bool isPer, double? multiplier) = ("", false, null);
        foreach ((int i, string word) in words.Index())
        {
            if (double.TryParse(word, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double n) && n > 0)
            {
                // In kwh_100km the "per" is implied.
                isPer |= n == 100 && terms is [.., { Dimension: Dimension.Energy }];
                multiplier = isPer ? n : null;
            }
            else if (UnitWords.Measure(word) is var (dimension, size) && !(i == 0 && word == "min"))
            {
                string text = $"{(isPer ? "per " : "")}{(multiplier is null ? "" : $"{words[i - 1]} ")}{word}";
                terms.Add(dimension == Dimension.ClockTime && multiplier * size == Day.Minutes
                    ? new UnitTerm(Dimension.CalendarTime, 1, isPer, text)
                    : new UnitTerm(dimension, size * (multiplier ?? 1), isPer, text));
                multiplier = null;
            }
            else
            {
                subject += word is "per" or "(" or "[" ? "" : word;
                (isPer, multiplier) = (word == "per" || (isPer && word == "lane"), null);
            }
        }

        return new StatedUnit(terms, subject);
    }

    /// <summary>The unit of a key's numbers. Most keys state it; a share or a count of traffic implies it.</summary>
    public static StatedUnit OfKey(string key) => Parse(key) with
    {
        Terms = Parse(key.Split('.')[^1] switch
        {
            "share" or "ev_share" or "soc" or "mean" or "sd" or "min" or "max" or "uptime" or "discount_rate" or "max_detour"
                or "turned_away" or "max_ratio" or "cv" or "scale" or "consumption_scale" or "factor" or "baseline_utilisation"
                or "spsa_stop_change" or [.., '_', 's', 'o', 'c'] => "fraction",
            "trips" or "count" => "per day",
            "arrivals" => "per hour",
            var name => name,
        }).Terms,
    };

    public override string ToString() => string.Join(' ', Terms.Select(term => term.Words));

    /// <summary>Whether the other unit has each of its terms.</summary>
    public bool IsPartOf(StatedUnit other) =>
        Terms.All(term => other.Terms.Any(o => o.Dimension == term.Dimension && o.Size == term.Size));

    /// <summary>Whether the other unit has each of its dimensions.</summary>
    public bool MeasuresOnly(StatedUnit other) => Terms.All(term => other.Terms.Any(o => o.Dimension == term.Dimension));

    /// <summary>Null if its dimensions are not the key's. A term that it omits is assumed to be the key's.</summary>
    public UnitConversion? ConversionTo(StatedUnit key)
    {
        if (key.Terms is [{ IsPer: false } numerator, { IsPer: true } denominator])
        {
            return Find(numerator.Dimension, isPer: true) is { } divisor
                && Find(denominator.Dimension, isPer: false) is { } dividend
                ? new UnitConversion(divisor.Size / dividend.Size * denominator.Size / numerator.Size, IsInverse: true)
                : Find(denominator.Dimension, isPer: true) is { } per
                    ? new UnitConversion(
                        (Find(numerator.Dimension, isPer: false) ?? numerator).Size
                        / numerator.Size * denominator.Size / per.Size)
                    : null;
        }

        // "Price (MWh)" is a price for each MWh, but "Days" under per_year is not a number for each day.
        UnitTerm? Divisor(Dimension dimension) =>
            Find(dimension, isPer: true) ?? (dimension == Dimension.CalendarTime ? null : Find(dimension, isPer: false));
        double?[] factors =
        [
            .. key.Terms.Select(term => term.IsPer
                ? term.Size / Divisor(term.Dimension)?.Size
                : Find(term.Dimension, isPer: false)?.Size / term.Size),
        ];
        return factors.Any(factor => factor is not null)
            ? new UnitConversion(factors.Aggregate(1.0, (all, factor) => all * (factor ?? 1)))
            : null;
    }

    /// <summary>The last match, since a unit follows the name of its quantity.</summary>
    private UnitTerm? Find(Dimension dimension, bool isPer) =>
        Terms.LastOrDefault(term => term.Dimension == dimension && term.IsPer == isPer);
}
