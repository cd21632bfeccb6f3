using System.Globalization;
using Layby.Domain.Plans;

namespace Layby.Reports.Workbench;

/// <summary>One request from the page: a control's action, the site that it belongs to, and what was typed.</summary>
internal sealed record WorkbenchEdit(string Action, string? Site = null, string? Value = null)
{
    public static InputException Refusal(string cause, string remedy) => new(new Fault("", cause, remedy));

    /// <summary>Its plan column, except for the one that was released under another name.</summary>
    public static string ActionFor(EquipmentType type) => type == EquipmentTypes.Connection ? "grid" : type.Key;

    public SitePlan Row(WorkbenchState state) =>
        state.Plan.FirstOrDefault(row => row.Site == Site) ?? throw Refusal("The plan has no such site.", "Reload the page.");

    /// <summary>For the edits that change the plan or the scenario.</summary>
    /// <exception cref="InputException">The value cannot be used.</exception>
    public WorkbenchState MadeTo(WorkbenchState state)
    {
        WorkbenchState With(SitePlan changed) =>
            state.WithPlan([.. state.Plan.Select(row => row.Site == changed.Site ? changed : row)]);
        if (EquipmentTypes.All.FirstOrDefault(type => ActionFor(type) == Action) is { } edited)
        {
            double quantity = edited.IsCounted ? Count() : Number($"The {edited.Noun}", $"Give 0 {edited.Unit} or more.");
            return With(edited.IsMovable ? state.WithMobile(Row(state), (int)quantity) : edited.With(Row(state), quantity));
        }

        return Action switch
        {
            "budget" => state.WithScenario(
                Value is "" ? null : Number("The budget", "Give 0 or more, or leave it empty for no limit."),
                state.Scenario.Demand.EvShare),
            "ev-share" =>
                state.WithScenario(state.Scenario.Limits.Budget, Number("The EV share", "Give 0 to 100 %.", most: 100) / 100),
            "restore" when state.Pinned is { } pinned =>
                state.WithScenario(pinned.Scenario.Limits.Budget, pinned.Scenario.Demand.EvShare).WithPlan(pinned.Year.Plan),
            _ => throw Refusal("That cannot be done now.", "Wait for the figures, or reload the page."),
        };
    }

    private double Number(string what, string remedy, double most = double.MaxValue) =>
        double.TryParse(Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= 0 && value <= most
            ? value : throw Unusable(what, remedy);

    private int Count() => int.TryParse(Value, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        ? count : throw Unusable("A count", "Give a whole number, 0 or more.");

    private InputException Unusable(string what, string remedy) =>
        Refusal($"{what} cannot be {(string.IsNullOrEmpty(Value) ? "empty" : Value)}.", remedy);
}
