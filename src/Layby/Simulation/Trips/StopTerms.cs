using Layby.Domain.Scenarios;
using Layby.Fluid.Drivers;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;

namespace Layby.Simulation.Trips;

/// <summary>What a stop at one site means to a driver, its queue aside.</summary>
/// <param name="DetourMin">The time lost in leaving the road and joining it again.</param>
/// <param name="ReluctanceMin">What sways the choice but is never costed, in equal periods of the day.</param>
/// <param name="PriceByMinute">What a kWh costs; null where there are no prices.</param>
internal sealed record StopTerms(double DetourMin, double[] ReluctanceMin, double[]? PriceByMinute)
{
    public static StopTerms Of(Scenario scenario, Site site) =>
        new(site.DetourMin, [scenario.Drivers.ExtraStopMin - site.AttractionMin], DriverPrices.ByMinute(scenario, site));

    public static StopTerms Of(Scenario scenario, SitesBeyond beyond, PartOutcome equilibrium) => new(
        beyond.DetourMin,
        [.. equilibrium.DisutilityBeyond!
            .Select(own => scenario.Drivers.ExtraStopMin + (own / scenario.Drivers.SensitivityPerMin))],
        beyond.PriceByMinute);

    public double ReluctanceAt(double minute) => ReluctanceMin is [double always]
        ? always
        : Day.Interpolate(ReluctanceMin, (minute * ReluctanceMin.Length / Day.Minutes) - 0.5);
}
