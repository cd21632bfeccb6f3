using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Layouts;

/// <summary>Recognises the labels of rows and columns of totals.</summary>
internal static class TotalLabels
{
    private static readonly HashSet<string> Words =
    [
        "total", "totals", "grandtotal", "subtotal", "sum", "all", "summe", "gesamt", "gesamtergebnis", "insgesamt", "totale",
        "totaal", "totalgénéral",
        "合计", "总计", "小计", "合計", "總計", "합계", "총계", "총합계", "소계", "계",
    ];

    /// <summary>Whether it marks a row for all directions, lanes or classes, among the rows for each.</summary>
    public static bool IsForAll(string cell) => cell.Length < 40 && Spelling.Fold(cell) is var word
        && (Words.Contains(word) || word is "both" or "bothdirections" or "combined" or "allvehicles" or "alle" or "beide");

    public static bool IsLabel(string cell, KnownIds ids) =>
        cell.Length < 40 && ids.Find(cell) is null && Words.Contains(Spelling.Fold(cell));
}
