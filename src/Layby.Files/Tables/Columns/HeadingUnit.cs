using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Columns;

/// <summary>How the unit in a column's heading relates to that of the key which the column is read as.</summary>
internal sealed class HeadingUnit
{
    private readonly string heading;
    private readonly string key;
    private readonly StatedUnit stated;
    private readonly StatedUnit target;

    public HeadingUnit(string heading, string key)
    {
        (this.heading, this.key, target) = (InputText.Clean(heading), key, StatedUnit.OfKey(key));

        // A heading of traffic often names the hours or the year that were counted. Trips for one hour are valid.
        StatedUnit all = StatedUnit.Parse(heading);
        stated = !IsTraffic ? all : all with
        {
            Terms = [.. all.Terms.Where(term => term.Dimension is Dimension.Multiple or Dimension.Share
                || (term.IsPer && (key == "count" || term.Dimension != Dimension.ClockTime)))],
        };
    }

    /// <summary>Null where the heading states no unit that Layby converts.</summary>
    public UnitConversion? Conversion => IsTraffic ? null : stated.ConversionTo(target);

    public bool IsPerCent => target.Terms is [{ Dimension: Dimension.Share }] && Conversion is { ChangesNothing: false };

    /// <summary>Traffic is never converted, since the scenario's scale may already allow for its period.</summary>
    private bool IsTraffic => key is "trips" or "count";

    /// <summary>For a heading that states a unit which is not the key's, and is not converted.</summary>
    public IEnumerable<Fault> Warnings(SourceLocation header)
    {
        if (key == "km" && stated.Terms is [] && UnitWords.Split(heading).Intersect(["mp", "pm"]).Any())
        {
            yield return header.Fault(
                $"The column {Spelling.Quote(heading)} is read in km, though MP and PM often mean mileposts.",
                "Give the table length_unit: miles, or km.");
        }

        // A lone letter or a date is as likely to be part of the column's name.
        StatedUnit unambiguous = stated with
        {
            Terms = [.. stated.Terms.Where(t => t.Words.Length > 1 && (t.IsPer || t.Dimension != Dimension.CalendarTime))],
        };
        if (unambiguous.Terms.Any(term => term.Dimension == Dimension.Multiple)
            || (target.Terms.Count > 0 && Conversion is null && !unambiguous.IsPartOf(target)))
        {
            yield return header.Fault(
                $"The column {Spelling.Quote(heading)} is read as {key}, and its unit {Spelling.Quote(unambiguous.ToString())} "
                + "is not converted.",
                IsTraffic && unambiguous.MeasuresOnly(target) && unambiguous.ConversionTo(target) is { } toDay
                    ? $"For a day's traffic, {toDay.Instruction}, in the file or with scale."
                    : "Convert its numbers to the key's unit, and correct the heading.");
        }
    }
}
