using Layby.Cli.Display;
using Layby.Formatting;
using Layby.Reports.Content;
using Spectre.Console;

namespace Layby.Cli.Views;

/// <summary>The trips that no plan can serve, with the gaps that stop them.</summary>
internal static class UnservableTable
{
    private const int MostRows = 8;

    public static void Show(Screen screen, IReadOnlyList<UnservableTrips> groups)
    {
        if (groups.Count == 0)
        {
            return;
        }

        bool severalClasses = groups.DistinctBy(group => group.Vehicle).Count() > 1;
        string[] dayType = groups[0].DayType is null ? [] : ["Worst day type"];
        Table table = TableStyle.Create(["Trip", .. dayType, "Gap", "Gap, km", "Trips a day"], wordColumns: 2 + dayType.Length);
        foreach (UnservableTrips group in groups.Take(MostRows))
        {
            string trip = $"{group.Origin} to {group.Destination}" + (severalClasses ? $" ({group.Vehicle})" : "");
            (string gap, string km) =
                group.Unconnected ? ("no road", "") : ($"{group.GapFrom} to {group.GapTo}", NumberText.Fixed(group.GapKm, 1));
            table.Add([trip, .. dayType.Select(_ => group.DayType!), gap, km, NumberText.Daily(group.Trips)]);
        }

        screen.Heading("Unservable trips");
        screen.Prose(
            Findings.Unservable(groups) +
            (groups.Any(group => !group.Unconnected) ? " Where there is a gap, a site in it would help." : "") +
            (groups.Any(group => group.Unconnected) ? " Where there is no road, check the links and their directions." : ""));
        screen.Table(table);
        if (groups.Count > MostRows)
        {
            screen.Prose($"The JSON lists {NumberText.Fixed(groups.Count - MostRows, 0)} more.", Palette.Quiet);
        }
    }
}
