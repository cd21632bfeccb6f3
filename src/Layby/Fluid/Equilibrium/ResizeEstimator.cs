using System.Runtime.CompilerServices;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;

namespace Layby.Fluid.Equilibrium;

/// <summary>What other equipment at one site would change in the whole part, once drivers have adjusted.</summary>
/// <param name="Cost">Of the day's use and drivers' time.</param>
/// <param name="WaitedMin">The minutes waited.</param>
/// <param name="Failed">The trips that fail.</param>
/// <param name="Site">The site's own day, where it was asked for.</param>
internal sealed record ResizeEffect(double Cost, double WaitedMin, double Failed, SiteOutcome? Site);

/// <summary>
/// Solves one site's real queue against the linear response of all the rest, which an <see cref="AdjointSolver"/> has found.
/// See docs/model.md, "The value of a charger".
/// </summary>
internal sealed class ResizeEstimator(EquilibriumSolver equilibrium, AdjointSolver adjoint, double perMoney, int steps)
{
    // Each further driver who is diverted loses more by it. That counts in full if drivers differ only in real costs, and not at
    // all if they differ only in the tastes for which logit stands.
    private const double RealCostShare = 0.5;

    private const int MostRounds = 8, AtOnce = 32;

    // The change in arrivals, as a share, that is not worth another round.
    private const double Tolerance = 0.003;

    private readonly List<(SiteQueue Queue, ArrivalFigures Figures)> _scratch = [];

    /// <param name="changes">Each an open site, and the equipment that it might have.</param>
    /// <param name="outcomeOf">Sums up a changed site's day; null if that is not wanted.</param>
    /// <param name="keepOccupancy">Whether that needs the chance of each state.</param>
    public IEnumerable<ResizeEffect> Of(
        (SiteChoiceState Site, SiteEquipment Equipment)[] changes, Func<SiteChoiceState, SiteQueue, SiteOutcome>? outcomeOf,
        bool keepOccupancy)
    {
        foreach ((SiteChoiceState Site, SiteEquipment Equipment)[] batch in changes.Chunk(AtOnce))
        {
            int[] all = [.. Enumerable.Range(0, batch.Length)];
            Array.ForEach(all, i => Start(i, batch[i].Site.Queue, batch[i].Equipment));
            int[] moving = all;
            for (int round = 1; moving.Length > 0; round++)
            {
                equilibrium.SolveQueues(Array.ConvertAll(moving, i => _scratch[i].Queue), 1e-5, keepOccupancy);
                Array.ForEach(moving, i => adjoint[batch[i].Site.Site].Prices.Read(_scratch[i].Queue, _scratch[i].Figures));
                moving = round == MostRounds
                    ? []
                    : Array.FindAll(moving, i => Divert(batch[i].Site, _scratch[i].Queue, _scratch[i].Figures));
            }

            foreach (int i in all)
            {
                (SiteChoiceState site, SiteQueue queue) = (batch[i].Site, _scratch[i].Queue);
                yield return Effect(site, queue, _scratch[i].Figures) with { Site = outcomeOf?.Invoke(site, queue) };
            }
        }
    }

    private void Start(int index, SiteQueue like, SiteEquipment equipment)
    {
        if (index == _scratch.Count)
        {
            _scratch.Add((new SiteQueue(steps), new ArrivalFigures(steps)));
        }

        SiteQueue queue = _scratch[index].Queue;
        queue.Empty();
        like.Arrivals.CopyTo(queue.Arrivals, 0);
        like.CaptiveShare.CopyTo(queue.CaptiveShare, 0);
        like.Sizes.Arriving.CopyTo(queue.Sizes.Arriving, 0);
        like.Sizes.Ahead.CopyTo(queue.Sizes.Ahead, 0);
        (queue.Evenness, queue.DayElasticity) = (like.Evenness, like.DayElasticity);
        queue.Equip(ChargeMix.Of(like.Chain.Site).In(equipment));
    }

    /// <summary>A Newton step on ln(a / a₀) + (D / a₀)(u − u₀) = 0. Returns false, and moves nothing, if it is small.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Divert(SiteChoiceState site, SiteQueue queue, ArrivalFigures figures)
    {
        SiteSensitivity slopes = adjoint[site.Site];
        Span<double> next = stackalloc double[steps];
        (double moved, double all) = (0, SiteTotals.NoCars);
        for (int t = 0; t < steps; t++)
        {
            (double before, double cars) = (site.Queue.Arrivals[t] + 1e-9, queue.Arrivals[t] + 1e-9);
            (double share, double disutility) = (slopes.NetDiverted[t] / before, figures.Disutility[t]);

            // The queue's elasticity is taken to stay as it was.
            double elasticity = Math.Max(1, slopes.DisutilityPerCar[t] * before / (slopes.Now.Disutility[t] + 1e-12));
            double error = Math.Log(cars / before) + (share * (disutility - slopes.Now.Disutility[t]));
            double change = -error / (1 + (share * elasticity * Math.Abs(disutility)));
            next[t] = queue.Arrivals[t] * Math.Exp(Math.Clamp(change, -0.3, 0.3));
            (moved, all) = (moved + Math.Abs(next[t] - queue.Arrivals[t]), all + queue.Arrivals[t]);
        }

        if (moved > Tolerance * all)
        {
            next.CopyTo(queue.Arrivals);
        }

        return moved > Tolerance * all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ResizeEffect Effect(SiteChoiceState site, SiteQueue queue, ArrivalFigures after)
    {
        SiteSensitivity slopes = adjoint[site.Site];
        ArrivalFigures before = slopes.Now;
        (double cost, double waitedMin, double failed) = (0, 0, 0);
        for (int t = 0; t < steps; t++)
        {
            (double carsBefore, double cars) = (site.Queue.Arrivals[t], queue.Arrivals[t]);
            double lost = (cars * after.Lost[t]) - (carsBefore * before.Lost[t]), more = cars - carsBefore;

            // The change in disutility that would divert as many if the response were linear.
            double exponent = -slopes.NetDiverted[t] / (carsBefore + 1e-9) * (after.Disutility[t] - before.Disutility[t]);
            double disutility = (after.Disutility[t] - before.Disutility[t])
                * (Math.Abs(exponent) < 1e-6 ? 1 : (Math.Exp(Math.Min(1, exponent)) - 1) / exponent);

            // The adjoint has this site's own response in it, which the real queue now replaces.
            double slope = slopes.Slope[t] * (1 + (slopes.NetDiverted[t] * slopes.DisutilityPerCar[t]));
            double curvature = slopes.CurvatureElsewhere[t] + (RealCostShare * slopes.NetDiverted[t] / perMoney);
            cost += (cars * after.Cost[t]) - (carsBefore * before.Cost[t]) + (lost * slopes.CostElsewhere[t])
                - (more * slopes.WholeCostPerCar(t))
                + (disutility * (slope + (disutility * curvature / 2)));
            waitedMin +=
                (cars * after.WaitedMin[t]) - (carsBefore * before.WaitedMin[t]) + ((lost - more) * slopes.WaitedMinElsewhere[t]);
            failed += (cars * after.Failed[t]) - (carsBefore * before.Failed[t]) + ((lost - more) * slopes.FailedElsewhere[t]);
        }

        return new ResizeEffect(cost, waitedMin, failed, null);
    }
}
