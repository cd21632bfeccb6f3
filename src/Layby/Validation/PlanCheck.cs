using Layby.Domain.Plans;
using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Checks whether a plan can be evaluated. One that merely breaks a limit can.</summary>
internal static class PlanCheck
{
    private const int MostSuggestions = 100;

    public static IReadOnlyList<Fault> Faults(Scenario s, IReadOnlyList<SitePlan> plan)
    {
        FaultList faults = new();
        Dictionary<string, Site> sites = s.Sites.DistinctBy(site => site.Id).ToDictionary(site => site.Id);
        HashSet<string> seen = [], unknownDays = [];
        string[] days = [.. s.Days.Select(day => day.Id)];
        foreach ((int i, SitePlan row) in plan.Index())
        {
            if (string.IsNullOrWhiteSpace(row.Site))
            {
                faults.Add($"plan[{i}].site", "site is empty.", "Give the id of a site.");
            }
            else if (!sites.ContainsKey(row.Site))
            {
                string remedy = faults.All.Count < MostSuggestions ? Suggest(row.Site, sites.Keys) : "Use an id from sites.";
                faults.Add($"plan[{i}].site", $"The scenario has no site {Quote(row.Site)}.", remedy);
            }
            else if (!seen.Add(row.Site))
            {
                faults.Add($"plan[{i}].site", $"Site {Quote(row.Site)} is listed twice.", "Keep one row for it.");
            }

            foreach (EquipmentType type in EquipmentTypes.All)
            {
                Quantity($"plan[{i}].{type.Key}", type, type.In(row), sites.GetValueOrDefault(row.Site ?? ""), s, faults);
            }

            foreach ((string day, int units) in row.MobileByDay?.AsEnumerable() ?? [])
            {
                string key = $"plan[{i}].mobile_by_day.{day}";
                if (days.Contains(day))
                {
                    Quantity(key, EquipmentTypes.Mobile, units, null, s, faults);
                }
                else if (unknownDays.Add(day))
                {
                    faults.Add(
                        key,
                        $"The plan has mobile units for {Quote(day)}, which is not a day type of the scenario.",
                        days.Length > 0 ? Suggest(day, days) : "Give them under mobile alone, or add days to the scenario.");
                }
            }
        }

        return faults.All;
    }

    /// <summary>What has no effect in a plan without faults. Layby itself writes mobile as the most on any day.</summary>
    public static IEnumerable<Fault> Warnings(Scenario s, IReadOnlyList<SitePlan> plan) => UnusedKey.InRows(
        "plan", plan, "mobile",
        row => row is { Mobile: > 0, MobileByDay: { Count: > 0 } byDay } && byDay.Count == s.Days.Count
            && row.Mobile != byDay.Values.Max(),
        "every day type has its own number", "Change theirs, or empty the one that should use this.").Select(key => key.Warning);

    private static void Quantity(string key, EquipmentType type, double quantity, Site? site, Scenario s, FaultList faults)
    {
        bool inRange = type.IsCounted ? faults.Count(key, (int)quantity) : faults.Between(key, quantity, 0, PowerCheck.MaxGridKw);
        if (!inRange || quantity == 0)
        {
            return;
        }

        string given = $"{FaultList.Label(key)} is {Number(quantity)}";
        if (site is not null && type.MissingKey(site) is { } missing)
        {
            faults.Add(key, $"{given}, but {Quote(site.Id)} has no {missing}.", $"Make it 0, or give the site's {missing}.");
        }
        else if (!type.Terms(s).IsOffered)
        {
            faults.Add(
                key,
                $"{given}, but the scenario offers no {type.Noun}.",
                $"Make it 0, or give {type.PriceKey} and the keys that go with it in the scenario.");
        }
    }
}
