using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Checks whether a plan can be evaluated. One that merely breaks a limit can.</summary>
internal static class PlanCheck
{
    private const int MostSuggestions = 100;

    public static IReadOnlyList<Fault> Faults(Scenario s, IReadOnlyList<SitePlan> plan)
    {
        FaultList faults = new();
        HashSet<string> known = [.. s.Sites.Select(site => site.Id)];
        HashSet<string> seen = [], unknownDays = [];
        string[] days = [.. s.Days.Select(day => day.Id)];
        foreach ((int i, SitePlan row) in plan.Index())
        {
            if (string.IsNullOrWhiteSpace(row.Site))
            {
                faults.Add($"plan[{i}].site", "site is empty.", "Give the id of a site.");
            }
            else if (!known.Contains(row.Site))
            {
                string remedy = faults.All.Count < MostSuggestions ? Suggest(row.Site, known) : "Use an id from sites.";
                faults.Add($"plan[{i}].site", $"The scenario has no site {Quote(row.Site)}.", remedy);
            }
            else if (!seen.Add(row.Site))
            {
                faults.Add($"plan[{i}].site", $"Site {Quote(row.Site)} is listed twice.", "Keep one row for it.");
            }

            faults.Count($"plan[{i}].fixed", row.Fixed);
            Mobile($"plan[{i}].mobile", row.Mobile, s, faults);
            ExtraGrid($"plan[{i}].extra_grid_kw", row, s, faults);
            foreach ((string day, int units) in row.MobileByDay?.AsEnumerable() ?? [])
            {
                string key = $"plan[{i}].mobile_by_day.{day}";
                if (days.Contains(day))
                {
                    Mobile(key, units, s, faults);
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

    private static void Mobile(string key, int units, Scenario s, FaultList faults)
    {
        if (faults.Count(key, units) && units > 0 && s.Mobile is null)
        {
            faults.Add(
                key,
                $"{FaultList.Label(key)} is {units}, but the scenario offers no mobile unit.",
                "Make it 0, or describe one under mobile in the scenario.");
        }
    }

    private static void ExtraGrid(string key, SitePlan row, Scenario s, FaultList faults)
    {
        if (!faults.Between(key, row.ExtraGridKw, 0, PowerCheck.MaxGridKw) || row.ExtraGridKw is not (> 0 and double kw))
        {
            return;
        }

        if (s.Sites.Any(site => site.Id == row.Site && site.GridKw is null))
        {
            faults.Add(
                key,
                $"extra_grid_kw is {Number(kw)}, but {Quote(row.Site)} has no grid_kw to add it to.",
                "Leave it empty, or give the site's grid_kw in the scenario.");
        }
        else if (s.Grid.PricePerKw is null)
        {
            faults.Add(
                key,
                $"extra_grid_kw is {Number(kw)}, but the scenario puts no price on it.",
                "Leave it empty, or give grid.price_per_kw in the scenario.");
        }
    }
}
