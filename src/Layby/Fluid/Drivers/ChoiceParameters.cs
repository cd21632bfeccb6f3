namespace Layby.Fluid.Drivers;

/// <summary>What drivers weigh, in logit units.</summary>
internal sealed record ChoiceParameters(
    Information Information, double PerMin, double PerAnxietyMin, double PerRefusal, double PerStop, double SpillMin)
{
    // Sets only how fast the equilibrium converges: each driver's own anxiety is what is used in the end.
    private const double TypicalAnxiety = 0.2;

    /// <summary>What a minute's expected wait weighs with a typical driver.</summary>
    public double PerWaitMin { get; } = Information == Information.None ? 0 : PerMin + (TypicalAnxiety * PerAnxietyMin);

    public double PerMoney { get; init; }

    public double PerExpectedRefusal { get; } = Information == Information.None ? 0 : PerRefusal;

    public static ChoiceParameters Of(Scenario scenario)
    {
        (DriverBehaviour drivers, CostRates costs) = (scenario.Drivers, scenario.Costs);
        double theta = drivers.SensitivityPerMin;
        return new ChoiceParameters(
            drivers.Information, theta, theta * costs.AnxietyPerHour / costs.TimePerHour,
            theta * 60 * costs.Failure / costs.TimePerHour,
            theta * drivers.ExtraStopMin, drivers.WhenFull == WhenFull.Spill ? drivers.GiveUpMin : 0)
        {
            PerMoney = theta * 60 / costs.TimePerHour,
        };
    }
}
