using System.Numerics.Tensors;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// Finds the slope of the total cost with the disutility of every site at once. Logit's responses are symmetric, so those
/// slopes are the changes in arrivals that a small toll on every cost would cause, and one loading gives them all.
/// See docs/model.md, "The value of a charger".
/// </summary>
internal sealed class AdjointSolver(PreparedDay model, EquilibriumSolver equilibrium, int steps)
{
    // The toll, as a share of each cost.
    private const double Toll = 1e-3;

    // A neighbour that takes a smaller share of a site's diversions has no effect on it worth the time.
    private const double LeastShare = 0.005;

    private const double Tolerance = 0.02;
    private const int MostSweeps = 50;

    private readonly SiteSensitivity?[] _sites = new SiteSensitivity?[model.SiteCount];
    private readonly ChoiceParameters _parameters = model.ChoiceParameters;
    private readonly ChoiceParameters _tolled = model.ChoiceParameters.WithToll(Toll, model.Scenario.Grid.TariffPerKwh);

    public SiteSensitivity this[int site] => _sites[site] ??= new SiteSensitivity(steps);

    /// <summary>The sites must be at their equilibrium. They keep its arrivals, but not its queues or visits.</summary>
    public void Solve(OpenNetwork day, CancellationToken cancellation)
    {
        SiteQueue[] queues = Array.ConvertAll(day.Open, site => site.Queue);
        Array.ForEach(queues, queue => queue.UpdateSizesAhead());
        equilibrium.SolveQueues(queues, 1e-5);
        Array.ForEach(day.Open, site => site.ReadQueue(_parameters));
        equilibrium.Load(day, equilibrium.Traces, cancellation);
        foreach (SiteChoiceState site in day.Open)
        {
            this[site.Site].Prices = new QueuePrices(model.Scenario.Costs, _parameters, site);
            this[site.Site].Prices.Read(site.Queue, this[site.Site].Now);
        }

        // A loading reads this one series straight from the queue, so it is put back.
        double[][] drivesOn = Array.ConvertAll(queues, queue => queue.DrivesOn.ToArray());
        ReadNudged(day, queues, 1 - SiteSensitivity.Nudge, site => site.Fewer);
        ReadNudged(day, queues, 1 + SiteSensitivity.Nudge, site => site.More);
        foreach ((SiteQueue queue, double[] before) in queues.Zip(drivesOn))
        {
            before.CopyTo(queue.DrivesOn, 0);
        }

        Array.ForEach(day.Open, site => this[site.Site].SetOwnSlopes(site));
        if (equilibrium.Traces)
        {
            Link(day);
        }

        WeighForBeyond(day);
        Array.ForEach(day.Open, site => this[site.Site].SetSlopesElsewhere());
        LoadWithToll(day, cancellation);
        double[] slopeBeyond = model.Beyond is null ? new double[steps] : this[day.Sites[^1].Site].DirectSlope;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            (double change, double size) = (0, 0);
            for (int i = 0; i < day.Open.Length; i++)
            {
                (double own, double ownSize) = this[day.Open[sweep % 2 == 0 ? i : ^(i + 1)].Site].Relax(slopeBeyond);
                (change, size) = (change + own, size + ownSize);
            }

            if (change <= Tolerance * size)
            {
                break;
            }
        }
    }

    private void ReadNudged(OpenNetwork day, SiteQueue[] queues, double scale, Func<SiteSensitivity, ArrivalFigures> into)
    {
        Array.ForEach(queues, queue => TensorPrimitives.Multiply(queue.Arrivals, scale, queue.Arrivals));
        equilibrium.SolveQueues(queues, 1e-5);
        foreach (SiteChoiceState site in day.Open)
        {
            this[site.Site].Prices.Read(site.Queue, into(this[site.Site]));
            TensorPrimitives.Divide(site.Queue.Arrivals, scale, site.Queue.Arrivals);
        }
    }

    /// <summary>Lags between sites are left out, since the slopes change little in the time that it takes to drive one.</summary>
    private void Link(OpenNetwork day)
    {
        int beyond = model.Scenario.Sites.Count;
        double[] daily = new double[model.SiteCount];
        foreach (Diversions.SitePair pair in day.Drivers.Diversions.Pairs)
        {
            foreach (int site in Ends(pair))
            {
                daily[site] += pair.Total;
                TensorPrimitives.Add(this[site].Diverted, pair.Cars, this[site].Diverted);
            }
        }

        foreach (Diversions.SitePair pair in day.Drivers.Diversions.Pairs)
        {
            for (int end = 0; end < 2 && pair.Later >= 0 && pair.First != pair.Later; end++)
            {
                (int site, int other) = end == 0 ? (pair.First, pair.Later) : (pair.Later, pair.First);
                if (other == beyond)
                {
                    TensorPrimitives.Add(this[site].DivertedBeyond, pair.Cars, this[site].DivertedBeyond);
                }
                else if (site != beyond && pair.Total > LeastShare * daily[site])
                {
                    this[site].Neighbours.Add((this[other], pair.Cars));
                }
            }
        }

        static int[] Ends(Diversions.SitePair pair) =>
            pair.Later < 0 || pair.Later == pair.First ? [pair.First] : [pair.First, pair.Later];
    }

    private void LoadWithToll(OpenNetwork day, CancellationToken cancellation)
    {
        SiteChoiceState[] used = model.Beyond is null ? day.Open : [.. day.Open, day.Sites[^1]];
        double perCar = 1 / (Toll * _parameters.PerMoney);
        Array.ForEach(used, site => TensorPrimitives.Multiply(site.Arrivals, -perCar, this[site.Site].DirectSlope));
        foreach (SiteChoiceState site in day.Open)
        {
            // The loading itself tolls anxiety while waiting, and attraction, which is no cost.
            SiteSensitivity own = this[site.Site];
            double perWaitMin = _parameters.Information == Information.None ? 0 : _parameters.PerAnxietyMin * own.Prices.Anxiety;
            for (int step = 0; step < steps; step++)
            {
                site.CommonDisutilityTwoDays[steps + step] = site.CommonDisutilityTwoDays[step] += Toll
                    * ((_parameters.PerMoney * own.WholeCostPerCar(step)) + (_parameters.PerMin * site.AttractionMin)
                        - (perWaitMin * site.WaitMinTwoDays[step]));
            }
        }

        day.Drivers.Load(_tolled, day.PassingTimes, used, trace: false, cancellation);
        foreach (SiteChoiceState site in used)
        {
            double[] slope = this[site.Site].DirectSlope;
            TensorPrimitives.MultiplyAdd(site.Arrivals, perCar, slope, slope);
            double[] elsewhere = this[site.Site].CostElsewhere;
            double goingOn = site.LostDisutility / _parameters.PerMoney / Math.Max(1e-9, site.Lost - site.Failed);
            TensorPrimitives.Add(elsewhere, goingOn, elsewhere);
        }
    }

    private void WeighForBeyond(OpenNetwork day)
    {
        double[] weights = new double[day.Open.Length];
        for (int step = 0; model.Beyond is not null && step < steps; step++)
        {
            for (int i = 0; i < weights.Length; i++)
            {
                weights[i] = -model.Beyond.DisutilityOf(day.Open[i], step, _parameters);
            }

            TensorPrimitives.Subtract(weights, weights.Max(), weights);
            TensorPrimitives.SoftMax(weights, weights);
            for (int i = 0; i < weights.Length; i++)
            {
                this[day.Open[i].Site].FollowedBeyond[step] = weights[i];
            }
        }
    }
}
