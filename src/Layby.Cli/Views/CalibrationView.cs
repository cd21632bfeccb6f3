using Layby.Calibration;
using Layby.Cli.Display;
using Layby.Reports.Content;

namespace Layby.Cli.Views;

/// <summary>A calibration for people: the verdict, the errors on data left out, the fitted values, and the doubts.</summary>
internal static class CalibrationView
{
    public static void Show(Screen screen, CalibrationResult result)
    {
        screen.Line();
        screen.Prose(result.Verdict, result.BeatsSimpleRules == true ? Palette.Good : Palette.Caution);
        screen.Bullets(result.Additions);
        Show(screen, CalibrationTables.Errors(result));
        Show(screen, CalibrationTables.Values(result));
        Show(screen, CalibrationTables.Effects(result));
        screen.Heading(CalibrationTables.UnsettledTitle);
        screen.Bullets(result.Unsettled);
        screen.Line();
    }

    private static void Show(Screen screen, TextTable content)
    {
        if (content.Rows.Length > 0)
        {
            var table = TableStyle.Create(content.Headings, content.WordColumns);
            Array.ForEach(content.Rows, row => table.Add(row));
            screen.Heading(content.Title);
            screen.Table(table);
        }
    }
}
