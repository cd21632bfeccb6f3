using Layby.Reports.Content;
using Layby.Reports.Elements;

namespace Layby.Reports.Pages;

/// <summary>One headed part of the report or the workbench.</summary>
internal sealed record Panel(string Id, string Title, Markup Content)
{
    /// <summary>Those that a result has something to say in, in reading order.</summary>
    public static Panel[] Of(PlanView view)
    {
        (string Id, string Title, Markup? Content)[] panels =
        [
            ("road", "The road", SitePanels.Road(view)),
            ("sites", "Site by site", SitePanels.Equipment(view)),
            ("fleet", "Mobile units", SitePanels.Fleet(view)),
            ("waits", "Waits by site and hour", SitePanels.Waits(view)),
            ("hours", "Hour by hour", SitePanels.Hours(view)),
            ("costs", "Cost and service", CostPanels.Costs(view)),
            ("margins", "Marginal analysis", CostPanels.Margins(view)),
            ("limits", "Limits", CheckPanels.Limits(view)),
            ("replay", "Simulation", CheckPanels.Simulation(view)),
            ("notes", "Notes", HtmlParts.Bullets(Findings.Notes(view.Scenario, view.Year, view.Baseline))),
        ];
        return
        [
            .. panels.Where(panel => panel.Content is not null).Select(panel => new Panel(panel.Id, panel.Title, panel.Content!)),
        ];
    }

    public Markup Draw() => $"<section id='{Id}'><h2>{Title}</h2>{Content}</section>\n";
}
