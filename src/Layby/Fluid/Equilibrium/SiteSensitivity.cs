using System.Runtime.CompilerServices;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// How one site and the network around it respond to small changes, by time step. The symbols are those of docs/model.md,
/// "The value of a charger": a for arrivals, u for disutility, and K for the cost of the queue.
/// </summary>
internal sealed class SiteSensitivity(int steps)
{
    /// <summary>The queue's slopes are measured with this share more and fewer arrivals.</summary>
    public const double Nudge = 0.05;

    public ArrivalFigures Fewer { get; } = new(steps);

    public ArrivalFigures Now { get; } = new(steps);

    public ArrivalFigures More { get; } = new(steps);

    public QueuePrices Prices { get; set; } = null!;

    /// <summary>du/da.</summary>
    public double[] DisutilityPerCar { get; } = new double[steps];

    /// <summary>dK/da: what one more arrival costs itself and all the others.</summary>
    public double[] CostPerCar { get; } = new double[steps];

    /// <summary>d²K/da².</summary>
    public double[] CostCurvature { get; } = new double[steps];

    /// <summary>The same slope for the minutes waited, and for the trips that fail.</summary>
    public double[] WaitedMinPerCar { get; } = new double[steps];

    public double[] FailedPerCar { get; } = new double[steps];

    /// <summary>D: the cars that a unit of disutility here would divert, if no other queue changed.</summary>
    public double[] Diverted { get; } = new double[steps];

    /// <summary>The same once the neighbours' queues have sent some back.</summary>
    public double[] NetDiverted { get; } = new double[steps];

    /// <summary>The neighbours' slopes, weighted by the cars that would go to each. The cost includes that of going on.</summary>
    public double[] CostElsewhere { get; } = new double[steps];

    public double[] WaitedMinElsewhere { get; } = new double[steps];

    public double[] FailedElsewhere { get; } = new double[steps];

    /// <summary>What their curvature adds, for a unit of disutility here, squared.</summary>
    public double[] CurvatureElsewhere { get; } = new double[steps];

    /// <summary>The slope of the total cost with disutility here, if no queue's disutility changed.</summary>
    public double[] DirectSlope { get; } = new double[steps];

    /// <summary>The same once every queue has adjusted: the adjoint.</summary>
    public double[] Slope { get; } = new double[steps];

    /// <summary>The part of <see cref="Diverted"/> that goes beyond the road.</summary>
    public double[] DivertedBeyond { get; } = new double[steps];

    /// <summary>
    /// The share of a change in disutility here that the sites beyond the road follow; see <see cref="SitesBeyond"/>.
    /// </summary>
    public double[] FollowedBeyond { get; } = new double[steps];

    /// <summary>The sites that its drivers would go to instead, and the cars for each unit of disutility.</summary>
    public List<(SiteSensitivity Site, double[] Cars)> Neighbours { get; } = [];

    /// <summary>Works out the site's own slopes from the three queues.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetOwnSlopes(SiteChoiceState site)
    {
        static double Marginal(double fewer, double more) => (((1 + Nudge) * more) - ((1 - Nudge) * fewer)) / (2 * Nudge);
        for (int t = 0; t < steps; t++)
        {
            double cars = site.Queue.Arrivals[t] + 1e-9;
            DisutilityPerCar[t] = Math.Max(0, More.Disutility[t] - Fewer.Disutility[t]) / (2 * Nudge * cars);
            CostPerCar[t] = Marginal(Fewer.Cost[t], More.Cost[t]);
            double bend = ((1 + Nudge) * More.Cost[t]) + ((1 - Nudge) * Fewer.Cost[t]) - (2 * Now.Cost[t]);
            CostCurvature[t] = Math.Max(0, bend) / (Nudge * Nudge * cars);
            WaitedMinPerCar[t] = Marginal(Fewer.WaitedMin[t], More.WaitedMin[t]);
            FailedPerCar[t] = Marginal(Fewer.Failed[t], More.Failed[t]);
        }

        Neighbours.Clear();
        Array.ForEach([Diverted, DivertedBeyond, Slope], Array.Clear);
    }

    /// <summary>Sums over the neighbours, whose own slopes and diversions must be in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSlopesElsewhere()
    {
        for (int t = 0; t < steps; t++)
        {
            NetDiverted[t] = Diverted[t] - (FollowedBeyond[t] * DivertedBeyond[t]);
        }

        Array.ForEach([CostElsewhere, WaitedMinElsewhere, FailedElsewhere, CurvatureElsewhere], Array.Clear);
        foreach ((SiteSensitivity other, double[] cars) in Neighbours)
        {
            for (int t = 0; t < steps; t++)
            {
                double staying = cars[t] / (1 + (other.Diverted[t] * other.DisutilityPerCar[t]));
                double share = cars[t] / (Diverted[t] + SiteTotals.NoCars);
                NetDiverted[t] -= cars[t] * other.DisutilityPerCar[t] * staying;
                CurvatureElsewhere[t] += other.CostCurvature[t] * staying * staying;
                CostElsewhere[t] += share * other.CostPerCar[t];
                WaitedMinElsewhere[t] += share * other.WaitedMinPerCar[t];
                FailedElsewhere[t] += share * other.FailedPerCar[t];
            }
        }
    }

    /// <summary>dK/da, with what the cars that do not stay then cost where they do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WholeCostPerCar(int t) =>
        CostPerCar[t] + (CostElsewhere[t] * (((1 + Nudge) * More.Lost[t]) - ((1 - Nudge) * Fewer.Lost[t])) / (2 * Nudge));

    /// <summary>One Gauss-Seidel step of (1 + D du/da) slope = direct slope. Returns how far it moved, and its size.</summary>
    /// <param name="slopeBeyond">That of the disutility beyond the road, which is kept up to date.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Change, double Size) Relax(double[] slopeBeyond)
    {
        Span<double> sum = stackalloc double[steps];
        DirectSlope.CopyTo(sum);
        foreach ((SiteSensitivity other, double[] cars) in Neighbours)
        {
            (double[] perCar, double[] slope) = (other.DisutilityPerCar, other.Slope);
            for (int t = 0; t < sum.Length; t++)
            {
                sum[t] += cars[t] * perCar[t] * slope[t];
            }
        }

        (double change, double size) = (0, 0);
        for (int t = 0; t < sum.Length; t++)
        {
            double slope = (sum[t] + (FollowedBeyond[t] * slopeBeyond[t])) / (1 + (Diverted[t] * DisutilityPerCar[t]));
            slopeBeyond[t] += DivertedBeyond[t] * DisutilityPerCar[t] * (slope - Slope[t]);
            (change, size, Slope[t]) = (change + Math.Abs(slope - Slope[t]), size + Math.Abs(slope), slope);
        }

        return (change, size);
    }
}
