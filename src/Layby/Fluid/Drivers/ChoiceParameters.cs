using System.Runtime.CompilerServices;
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

    /// <summary>Both are 0 but for <see cref="WithToll"/>: on a minute of a longer route, and on a kWh.</summary>
    public double TollPerExtraMin { get; private init; }

    public double TollPerKwh { get; private init; }

    /// <summary>Of a site's queue, to a typical driver.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Disutility(double waitMin, double slowMin, double full) =>
        (PerWaitMin * waitMin) + (Information == Information.None ? 0 : PerMin * slowMin) + (PerExpectedRefusal * full);

    /// <summary>For loading drivers who also pay a share of what their driving, anxiety and energy cost.</summary>
    public ChoiceParameters WithToll(double share, IReadOnlyList<double> tariffPerKwh) => this with
    {
        PerMin = (1 + share) * PerMin,
        PerAnxietyMin = (1 + share) * PerAnxietyMin,
        TollPerExtraMin = share * PerMin,
        TollPerKwh = share * PerMoney * tariffPerKwh.DefaultIfEmpty().Average(),
    };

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
