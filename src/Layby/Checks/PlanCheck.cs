using static Layby.Checks.Spelling;

namespace Layby.Checks;

/// <summary>Judges whether a plan can be evaluated. One that merely breaks a limit can.</summary>
internal static class PlanCheck
{
    private const int MostSuggestions = 100;

    public static IReadOnlyList<Fault> Faults(Scenario s, IReadOnlyList<SitePlan> plan)
    {
        FaultList faults = new();
        HashSet<string> known = [.. s.Sites.Select(site => site.Id)];
        HashSet<string> seen = [];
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
            if (faults.Count($"plan[{i}].mobile", row.Mobile) && row.Mobile > 0 && s.Mobile is null)
            {
                faults.Add(
                    $"plan[{i}].mobile",
                    $"mobile is {row.Mobile}, but the scenario offers no mobile unit.",
                    "Make it 0, or describe one under mobile in the scenario.");
            }
        }

        return faults.All;
    }
}
