using System.Globalization;
using Layby.Calibration;
using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Numerics;
using static Layby.Formatting.Spelling;

namespace Layby.Files.Calibration;

/// <summary>Puts each observed date in a day type. Only the user's mapping adds any to the scenario.</summary>
internal sealed class DayTypeMapping
{
    private const string Unmapped = "other";

    private readonly Dictionary<DateOnly, string> mapped;
    private readonly string[] ids;
    private readonly string? usual;

    /// <param name="scenario">Its own day types, if it has any, are the only ones allowed.</param>
    /// <param name="table">The observations, with any day types that they give.</param>
    /// <param name="flags">Each as ID=DATE,DATE. They override the table.</param>
    public DayTypeMapping(Scenario scenario, ObservationTable table, IEnumerable<string> flags)
    {
        DateOnly[] dates = [.. table.Observations.Select(seen => seen.Date).OfType<DateOnly>().Distinct().Order()];
        mapped = new(table.DayTypes);
        foreach (string flag in flags)
        {
            Add(flag, dates);
        }

        usual = scenario.Days.MaxBy(day => day.PerYear)?.Id;
        ids = scenario.Days.Count > 0 ? [.. scenario.Days.Select(day => day.Id)]
            : mapped.Count > 0 ? [.. dates.Select(IdOn).Distinct()]
            : [];
        if (dates.Select(IdOn).FirstOrDefault(id => ids.Length > 0 && !ids.Contains(id)) is { } unknown)
        {
            throw new SourceLocation("--day-type")
                .Refuse($"The scenario has no day type {Quote(unknown)}.", Suggest(unknown, ids));
        }

        Added = scenario.Days.Count > 0
            ? []
            : [.. ids.Select(id =>
                new DayType(id, Math.Round(Day.PerYear * dates.Average(date => IdOn(date) == id ? 1 : 0), 1)))];
        Note = Added.Length > 0
            ? $"days is added, with {List(ids.Select(Quote))}. "
                + "Each has the share of the year that it has of the dates: correct per_year."
            : ids.Length > 1 && (dates.Length == 0 || !dates.All(mapped.ContainsKey))
                ? $"Observations with no day type are taken as {Quote(usual!)}. Map dates to others with --day-type."
                : null;
    }

    /// <summary>The day types that the scenario lacks.</summary>
    public DayType[] Added { get; }

    /// <summary>What the user should know of it.</summary>
    public string? Note { get; }

    public Observation Typed(Observation seen) =>
        ids.Length == 0 ? seen : seen with { DayType = Array.IndexOf(ids, seen.Date is { } date ? IdOn(date) : usual) };

    private string IdOn(DateOnly date) => mapped.GetValueOrDefault(date) ?? usual ?? Unmapped;

    private void Add(string flag, DateOnly[] observed)
    {
        SourceLocation location = new($"--day-type {InputText.Clean(flag)}");
        if (flag.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } id, { Length: > 0 } list])
        {
            throw location.Refuse("This is not a day type with its dates.", "Write it as in holiday=2025-07-12,2025-07-19.");
        }

        foreach (string text in list.Split(',', StringSplitOptions.TrimEntries))
        {
            bool isDate = DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out DateOnly date);
            mapped[isDate && observed.Contains(date)
                ? date
                : throw location.Refuse($"{Quote(text)} is not a date of the observations.", "Write it as in 2025-07-12.")] = id;
        }
    }
}
