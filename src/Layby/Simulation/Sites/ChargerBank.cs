using Layby.Domain.Plans;
using Layby.Numerics;
using Layby.Simulation.Statistics;

namespace Layby.Simulation.Sites;

/// <summary>Chargers of one power at a site.</summary>
internal sealed class SimulatedPool(int installed, double kw)
{
    public int Installed { get; } = installed;

    public double Kw => kw;

    /// <summary>Those that take cars today.</summary>
    public int Usable { get; set; } = installed;

    public int Busy { get; set; }
}

/// <summary>
/// A site's fixed chargers on their one connection. When the cars want more than it gives, all slow by one factor. So
/// they share a clock that runs at that pace, and by that clock each charge's end is known from its start.
/// </summary>
/// <param name="pools">The chargers, fastest first.</param>
/// <param name="power">What the site can draw.</param>
internal sealed class ChargerBank(SimulatedPool[] pools, SitePower power)
{
    private readonly PriorityQueue<(ChargingSession Session, SimulatedPool Pool, double Kw), double> _charges = new();
    private double _clockMin;
    private double _wantedKw;

    /// <summary>The chargers that work today.</summary>
    public int Working { get; private set; } = pools.Sum(pool => pool.Installed);

    public int Busy => _charges.Count;

    /// <summary>The share of its wanted power that each car gets.</summary>
    public double Pace => power.ShareGiven(_wantedKw);

    /// <summary>Known only under a cap.</summary>
    public double DrawKw => power.DrawKw(_wantedKw);

    public double SpareKw => power.SpareKw(_wantedKw);

    /// <summary>The time until the next charge ends, at the present pace.</summary>
    public double LeftMin =>
        _charges.TryPeek(out _, out double endMin) ? Math.Max(0, endMin - _clockMin) / Pace : double.PositiveInfinity;

    /// <summary>The fastest with a charger free.</summary>
    public SimulatedPool? Free => Array.Find(pools, pool => pool.Busy < pool.Usable);

    public void Pass(double minutes) => _clockMin += minutes * Pace;

    /// <summary>Draws the day's breakdowns. A charger finishes the car that it has, and the last ones clear the queue.</summary>
    public void BreakDown(double uptime, RandomStream random)
    {
        int[] working = [.. pools.Select(pool => Enumerable.Range(0, pool.Installed).Count(_ => random.Uniform() < uptime))];
        Working = working.Sum();
        for (int i = 0; i < pools.Length && Working > 0; i++)
        {
            pools[i].Usable = working[i];
        }
    }

    /// <summary>Stops the chargers that were kept on only to clear the queue.</summary>
    public void Retire() => Array.ForEach(pools, pool => pool.Usable = 0);

    /// <param name="pool">Where it charges. The caller has counted its charger as busy.</param>
    /// <param name="session">The charge, with its length at full power.</param>
    /// <param name="meanMin">The mean length of such a charge.</param>
    public void Start(SimulatedPool pool, ChargingSession session, double meanMin)
    {
        // A short charge must not want more power than its charger has. So under a cap chance varies the energy
        // along with the time, and leaves the power as it is.
        SiteVisit visit = session.Visit;
        double kw = power.IsCapped ? 60 * visit.EnergyKwh / meanMin : 0;
        session = kw > 0 ? session with { Visit = visit with { EnergyKwh = kw * visit.ChargeMin / 60 } } : session;
        _wantedKw += kw;
        _charges.Enqueue((session, pool, kw), _clockMin + visit.ChargeMin);
    }

    public ChargingSession End()
    {
        (ChargingSession session, SimulatedPool pool, double kw) = _charges.Dequeue();
        pool.Busy--;
        _wantedKw = Busy > 0 ? _wantedKw - kw : 0;
        return session;
    }
}
