using Layby.Domain.Plans;
using Layby.Files.Documents;
using Layby.Files.Exports;
using Layby.Files.Keys;
using Layby.Files.Tables.Formats;
using Layby.Validation;

namespace Layby.Files;

/// <summary>Reads and writes plans: tables of <c>site,fixed,mobile</c>.</summary>
public static class PlanFile
{
    /// <summary>Reads a plan from a CSV file, a workbook or a <c>result.json</c>. It may break the scenario's limits.</summary>
    /// <exception cref="InputException">The plan cannot be read, or does not fit the scenario.</exception>
    public static IReadOnlyList<SitePlan> Load(string path, Scenario scenario) => Read(path, scenario).Plan;

    /// <summary>The plan, and what in its file is probably not meant.</summary>
    internal static (IReadOnlyList<SitePlan> Plan, IReadOnlyList<Fault> Warnings) Read(string path, Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(scenario);
        ReadContext context = new("");
        foreach (Site site in scenario.Sites)
        {
            context.Ids.Add(site.Id);
        }

        SourceLocation file = new(path);
        byte[] bytes = InputFile.Read(path, file, context);
        string text = TableFormats.IsBinary(bytes, path) ? "" : TextDecoder.Decode(bytes, path, context);
        InputNode rows = text.AsSpan().TrimStart() is ['{', ..]
            ? (YamlTreeParser.Parse(text, line => new SourceLocation(path, (int)line), context.Faults) as MappingNode)?["plan"]
                ?? throw file.Refuse("This JSON has no plan.", "Give a result.json, or a CSV file of site,fixed,mobile.")
            : PlanTable.Read(bytes, path, scenario, context);
        SitePlan[] plan = (SitePlan[])PlanKeys.Plan.Bind(rows, "plan", context);

        // A misspelt column would drop what the plan buys, and not every caller shows warnings.
        context.Faults.AddRange(context.Warnings.Where(warning => EquipmentTypes.All.Any(type => type.Key == warning.Key)));
        MappingNode root = new(file, [new MappingEntry("plan", file, rows)]);
        context.ThrowIfErrors(root, PlanCheck.Faults(scenario, plan));
        IEnumerable<Fault> warnings = PlanCheck.Warnings(scenario, plan).Select(warning => ReadContext.Locate(root, warning));
        return (plan, ReadContext.InFileOrder([.. context.Warnings, .. warnings]));
    }

    /// <summary>
    /// Writes a plan as CSV, whole or not at all. An id that a spreadsheet would run gets a leading apostrophe.
    /// The columns <c>extra_grid_kw</c> and <c>mobile_DAY</c> are written only where the plan uses them.
    /// </summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Save(string path, IReadOnlyList<SitePlan> plan) => AtomicFile.Write(path, ToCsv(plan));

    internal static string ToCsv(IReadOnlyList<SitePlan> plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        EquipmentType[] types =
            [.. EquipmentTypes.All.Where(type => type.ServesCars || plan.Any(row => type.GivenIn(row) is not null))];
        string[] days = [.. plan.SelectMany(row => row.MobileByDay?.Keys ?? []).Distinct()];
        IEnumerable<object?> Cells(SitePlan row) =>
        [
            row.Site, .. types.Select(type => type.Property.GetValue(row)),
            .. days.Select(day => row.MobileByDay?.TryGetValue(day, out int units) == true ? (object?)units : null),
        ];
        string[] headings = ["site", .. types.Select(type => type.Key), .. days.Select(day => PlanTable.DayPrefix + day)];
        return Csv.Of(headings, plan.Select(Cells));
    }
}
