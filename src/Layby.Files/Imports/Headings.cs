using Layby.Checks;
using Layby.Files.Keys;
using Layby.Files.Tables;
using Layby.Files.Text;

namespace Layby.Files.Imports;

/// <summary>Finds the row of headings in a file, and the likeliest of them for each field.</summary>
internal static class Headings
{
    private const int LongestHeading = 120;
    private const string UnitInHeading =
        "A column in another unit than its key's is converted only if its heading names that unit.";

    /// <summary>Whether a cell could head one of the fields.</summary>
    public static bool Fits(string cell, IReadOnlyList<Field> fields, IReadOnlyList<Pair> given) =>
        Worth(cell, fields, given) > 0;

    /// <summary>The given headings, and then those found. Earlier fields choose first.</summary>
    public static List<Pair> Find(Grid grid, IReadOnlyList<Field> fields, IReadOnlyList<Pair> given)
    {
        foreach (Pair pair in given.Where(pair => fields.All(f => f.Key != pair.Name) || pair.Values is not [{ Length: > 0 }]))
        {
            throw pair.Place.Refuse(
                "This does not give one of the import's keys one heading.",
                $"The keys are: {Spelling.List(fields.Select(f => f.Key))}."
                + (NamedUnit.In(pair.Name).Terms is [] ? "" : $" {UnitInHeading}"));
        }

        GridRow row = grid.Rows.Take(Grid.MostTitleRows).MaxBy(r => r.Cells.Distinct().Sum(cell => Worth(cell, fields, given)))
            ?? throw grid.Place.Refuse("This file is empty.", "Give a table with a row of headings.");
        string[] all = [.. row.Cells.Select(Typed.Clean).Where(cell => cell.Length is > 0 and <= LongestHeading)];
        List<string> free = [.. all.Where(cell => !IsGiven(cell, given))];
        List<Pair> found = [.. given];
        foreach (Field field in fields.Where(field => given.All(pair => pair.Name != field.Key)))
        {
            string[] fitting = field.Candidates(free).Headings;
            if (fitting is [var only])
            {
                found.Add(new Pair(field.Key, row.Place, [only]));
                free.Remove(only);
            }
            else if (fitting.Length > 1 || field.IsRequired)
            {
                throw row.Place.Refuse(
                    fitting.Length > 1
                        ? $"Any of {Spelling.List(fitting.Select(Spelling.Quote))} could be the {field.Key} column."
                        : $"None of {Spelling.List(all.Select(Spelling.Quote))} looks like the {field.Key} column.",
                    $"Name it with --column {field.Key}=HEADING."
                    + (NamedUnit.In(field.Key).Terms is [] ? "" : $" {UnitInHeading}"));
            }
        }

        return found;
    }

    private static bool IsGiven(string cell, IReadOnlyList<Pair> given) =>
        given.Any(pair => Header.Fold(pair.Values[0]) == Header.Fold(cell));

    /// <summary>A title may hold a likely word, so a whole heading is worth more.</summary>
    private static int Worth(string cell, IReadOnlyList<Field> fields, IReadOnlyList<Pair> given) =>
        cell.Length > LongestHeading || !cell.Any(char.IsLetter) ? 0
        : IsGiven(cell, given) ? 3
        : fields.Select(field => field.Candidates([cell])).Max(found => found.AreWhole ? 2 : found.Headings.Length);
}
