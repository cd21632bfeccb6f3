using Spectre.Console;

namespace Layby.Cli;

/// <summary>What a plan costs and how it serves drivers, beside the baseline where there is one.</summary>
internal static class CostTable
{
    public static void Show(Screen screen, string currency, Result result, Result? baseline)
    {
        Table table = Tables.Create(baseline is null ? ["", "This plan"] : ["", "This plan", "Rule of thumb", "Change"]);
        void Row(string label, Func<Result, double> measure, int decimals, Style? style = null)
        {
            List<string> cells = [label, Figures.Fixed(measure(result), decimals)];
            if (baseline is not null)
            {
                cells.Add(Figures.Fixed(measure(baseline), decimals));
                cells.Add(Figures.Change(measure(result), measure(baseline), decimals));
            }

            table.Add(cells, style);
        }

        string unit = currency.Length > 0 ? $", {currency}" : "";
        int money = Figures.MoneyDecimals(result.CostPerDay.Total / 10);
        Row("Construction", r => r.CostPerDay.Capital, money);
        Row("Operation", r => r.CostPerDay.Operation, money);
        Row("Range anxiety", r => r.CostPerDay.Anxiety, money);
        Row("Drivers' time", r => r.CostPerDay.Time, money);
        Row("Failures and refusals", r => r.CostPerDay.Failure, money);
        Row($"Total cost a day{unit}", r => r.CostPerDay.Total, money, Palette.Strong);
        table.AddEmptyRow();
        Row("Mean wait, min", r => r.MeanWaitMin, 2, Palette.Strong);
        Row("Waiting over 15 min, %", r => 100 * r.Over15MinShare, 1);
        Row("Turned away a day", r => r.TurnedAway, 1);
        Row("Failed trips a day", r => r.Trips.Failed, 1);
        Row($"Investment{unit}", r => r.Investment, Figures.MoneyDecimals(result.Investment));

        screen.Heading(baseline is null ? "Cost and service" : "Cost and service, beside the baseline");
        screen.Table(table);
    }
}
