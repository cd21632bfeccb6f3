using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>The disutility of each thing that drivers consider, in logit units. See docs/model.md, "Choice".</summary>
internal sealed record ChoiceParameters(
    Information Information, double PerMin, double PerAnxietyMin, double PerRefusal, double PerStop, double SpillMin)
{
    // Sets only how fast the equilibrium converges: each driver's own anxiety is what is used in the end.
    private const double TypicalAnxiety = 0.2;

    /// <summary>The disutility of a minute's expected wait to a typical driver.</summary>
    public double PerWaitMin { get; } = Information == Information.None ? 0 : PerMin + (TypicalAnxiety * PerAnxietyMin);

    public double PerMoney { get; init; }

    public double DriveOnShare { get; init; }

    /// <summary>0 where days are alike.</summary>
    public double DayCv { get; init; }

    /// <summary>Whether it matters which cars have nothing else in reach.</summary>
    public bool CountsCaptives => SpillMin > 0 || DriveOnShare > 0;

    public double PerExpectedRefusal { get; } = Information == Information.None ? 0 : PerRefusal;

    public static ChoiceParameters Of(Scenario scenario)
    {
        (DriverBehaviour drivers, CostRates costs) = (scenario.Drivers, scenario.Costs);
        double theta = drivers.SensitivityPerMin;
        return new ChoiceParameters(
            drivers.Information,
            PerMin: theta,
            PerAnxietyMin: theta * costs.AnxietyPerHour / costs.TimePerHour,
            PerRefusal: theta * 60 * costs.Failure / costs.TimePerHour,
            PerStop: theta * drivers.ExtraStopMin,
            SpillMin: drivers.WhenFull == WhenFull.Spill ? drivers.GiveUpMin : 0)
        {
            PerMoney = theta * 60 / costs.TimePerHour,
            DriveOnShare = drivers.DriveOnShare,
            DayCv = DailyScale.Varies(scenario.Demand.DayCv) ? scenario.Demand.DayCv : 0,
        };
    }
}
