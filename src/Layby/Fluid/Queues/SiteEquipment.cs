using Layby.Domain.Plans;
using MathNet.Numerics.Distributions;

namespace Layby.Fluid.Queues;

/// <summary>What the queue at one site depends on, besides its arrivals.</summary>
/// <param name="Fixed">Fixed chargers.</param>
/// <param name="Mobile">Mobile units; the most that are ever here, if they come and go.</param>
/// <param name="WaitingBays">Room to wait, besides one bay for each unit.</param>
/// <param name="ChargeMin">The mean time on a new fixed charger with all the power that it wants.</param>
/// <param name="Cv">Its coefficient of variation.</param>
internal readonly record struct SiteEquipment(int Fixed, int Mobile, int WaitingBays, double ChargeMin, double Cv)
{
    private const double MostSpreads = 4;

    /// <summary>A mobile unit is called when more cars than this wait.</summary>
    public int Trigger { get; init; }

    /// <summary>How long a car with nowhere else to go waits on the carriageway; 0 if it leaves.</summary>
    public double SpillMin { get; init; }

    /// <summary>How long a unit stands idle between one car and the next that was waiting.</summary>
    public double HandoverMin { get; init; }

    /// <summary>The share of drivers with somewhere else to go who drive on rather than wait.</summary>
    public double DriveOnShare { get; init; }

    /// <summary>The coefficient of variation of its arrivals between days.</summary>
    public double DayCv { get; init; }

    /// <summary>The <see cref="Cv"/> of the time for which a car that waited holds its unit. The handover is constant.</summary>
    public double QueueCv => HandoverMin > 0 ? Cv * ChargeMin / (ChargeMin + HandoverMin) : Cv;

    /// <summary>The mean energy of a charge.</summary>
    public double EnergyKwh { get; init; }

    /// <summary>
    /// The coefficient of variation of the power that cars on chargers want; 0 where no grid cap makes it matter.
    /// </summary>
    public double PowerCv { get; init; }

    /// <summary>What sets units apart from one another or holds them back; null where nothing does.</summary>
    public SiteSupply? Supply { get; init; }

    /// <summary>
    /// Its light and heavy charges; null until they are known, and where it has no <see cref="SiteSupply.Split"/>.
    /// </summary>
    public ChargeClasses? Classes { get; init; }

    /// <summary>The share of cars that nothing here can serve.</summary>
    public double UnservedShare => Fixed == 0 ? TooLargeShare : 0;

    /// <summary>The most cars that the site can get through, where some have only the fixed chargers.</summary>
    public double MostCarsPerMin =>
        TooLargeShare > 0 && Fixed > 0 ? Fixed / (TooLargeShare * Classes!.Heavy.Min) : double.PositiveInfinity;

    public SitePower Power => Supply?.Power ?? SitePower.Unlimited;

    /// <summary>The fixed chargers by their power; empty where all are like new ones.</summary>
    public ChargerPool[] Pools => Supply?.Pools ?? [];

    public bool HasUnlikePools => Array.Exists(Pools, pool => pool.Count > 0 && pool.Speed != 1);

    public int Units => Fixed + Mobile;

    public int Room => Units + WaitingBays;

    /// <summary>How many fixed chargers the grid can run at full speed.</summary>
    public double GridChargers =>
        Power.IsCapped && EnergyKwh > 0 ? Power.ConnectionKw * ChargeMin / 60 / EnergyKwh : double.PositiveInfinity;

    /// <summary>How fast existing chargers and mobile units are for the cars that come; null until that is known.</summary>
    public (double Existing, double Mobile)? Speeds { get; init; }

    public double MobileSpeed => Speeds?.Mobile ?? Supply?.MobileSpeed ?? 1;

    /// <summary>Whether some charges take longer or shorter than <see cref="ChargeMin"/>.</summary>
    public bool Uneven => Supply is not null && (GridChargers < Fixed + (MostSpreads * PowerCv * Math.Sqrt(Fixed))
        || HasUnlikePools || Classes is not null || (Mobile > 0 && MobileSpeed != 1));

    /// <summary>Whether the mobile units that can work change through the day.</summary>
    public bool MobileVaries => Mobile > 0 && Supply is ({ BatteryKwh: not null } or { HourlyMobile: not null });

    /// <summary>The share of cars that take more than a mobile unit holds.</summary>
    private double TooLargeShare => Classes is null ? 0 : Classes.HeavyShare * (1 - Classes.HeavyFitShare);

    /// <summary>
    /// What is given of a load that is wanted, under a cap. Charges stretch by the mean of max(1, wanted / cap), so a spread in
    /// the load, taken as normal, makes the cap bite before the mean reaches it.
    /// </summary>
    public static double Capped(double wanted, double sd, double cap)
    {
        double z = Math.Abs(cap - wanted) / sd;
        double excess = z < MostSpreads ? sd * (Normal.PDF(0, 1, z) - (z * Normal.CDF(0, 1, -z))) : 0;
        return excess > 0 ? wanted * cap / (Math.Max(wanted, cap) + excess) : Math.Min(wanted, cap);
    }

    /// <summary>
    /// How far a car's load on the site goes by its energy, and not by its time: 1 where the grid sets the site's capacity,
    /// and 0 where the units do.
    /// </summary>
    public double EnergyWeight()
    {
        if (Power is not { IsCapped: true, ConnectionKw: > 0 } || Fixed == 0)
        {
            return 0;
        }

        // Taken over a band, so that it does not jump as the equilibrium crosses the cap.
        const double Band = 1.1;
        (double chargers, double mobile) = (Fixed, Mobile * MobileSpeed);
        foreach (ChargerPool pool in Pools)
        {
            chargers += pool.Count * (SpeedOf(pool) - 1);
        }

        double small = (this with { EnergyKwh = EnergyKwh / Band }).Powered(chargers) + mobile;
        double large = (this with { EnergyKwh = EnergyKwh * Band }).Powered(chargers) + mobile;
        return Math.Clamp(Math.Log(small / large) / Math.Log(Band * Band), 0, 1);
    }

    public double SpeedOf(ChargerPool pool) => pool.IsExisting && Speeds is var (existing, _) ? existing : pool.Speed;

    /// <summary>What so many busy fixed chargers are worth under the grid cap.</summary>
    public double Powered(double chargers) => Capped(chargers, PowerCv * Math.Sqrt(chargers), GridChargers);
}

/// <summary>
/// Power, reliability and mobile units' limits at one site. Speeds are against a new fixed charger's, for a typical car.
/// </summary>
internal sealed record SiteSupply
{
    public SitePower Power { get; init; } = SitePower.Unlimited;

    /// <summary>Null where all fixed chargers are like new ones.</summary>
    public ChargerPool[]? Pools { get; init; }

    public double MobileSpeed { get; init; } = 1;

    /// <summary>The chance that a fixed charger works on a given day.</summary>
    public double Uptime { get; init; } = 1;

    public double? BatteryKwh { get; init; }

    public double RechargeKw { get; init; }

    /// <summary>Null where the cars can be taken as one class.</summary>
    public ChargeSplit? Split { get; init; }

    /// <summary>Mobile units here in each hour, where they are shared with other sites.</summary>
    public double[]? HourlyMobile { get; init; }

    /// <summary>The call-out delay, in typical charges. This and the next stay as they are while the equilibrium moves.</summary>
    public double CallOutCharges { get; init; }

    /// <summary><see cref="SiteEquipment.GridChargers"/> for a typical charge.</summary>
    public double TypicalGridChargers { get; init; } = double.PositiveInfinity;
}
