using Layby.Cli.Display;
using Layby.Reports.Content;
using Spectre.Console;

namespace Layby.Cli.Views;

/// <summary>What a plan costs and how it serves drivers, beside the baseline where there is one.</summary>
internal static class CostTable
{
    public static void Show(Screen screen, Scenario scenario, Result result, Result? baseline)
    {
        bool intervals = result.Intervals is not null;
        Table table = TableStyle.Create(
            baseline is not null ? ["", "This plan", "Baseline", "Change"]
            : intervals ? ["", "This plan", "Interval"] : ["", "This plan"]);
        void Row(FigureRow measure)
        {
            string[] beside = baseline is not null ? [measure.Shown(baseline), measure.Change(result, baseline)]
                : intervals ? [measure.Margin(result)] : [];
            table.Add([measure.Label, measure.Shown(result), .. beside], measure.Strong ? Palette.Strong : Style.Plain);
        }

        Array.ForEach(FigureRow.Costs(scenario.Currency, result), Row);
        table.AddEmptyRow();
        Array.ForEach(FigureRow.Service(scenario), Row);
        Row(FigureRow.Investment(scenario.Currency, result));

        screen.Heading(baseline is null ? "Cost and service" : "Cost and service, compared with the baseline");
        screen.Table(table);
    }
}
