using Layby.Calibration;

namespace Layby.Tests;

/// <summary>What a road's chargers would be seen to serve, if a scenario were true.</summary>
internal static class SimulatedObservations
{
    /// <summary>One simulated day for each date, each with a level of its own.</summary>
    public static Observation[] Of(Scenario truth, IReadOnlyList<SitePlan> plan, int dates, int seed, double dateCv = 0.2)
    {
        Random random = new(seed);
        return [.. Enumerable.Range(0, dates).SelectMany(date =>
        {
            double level = MathNet.Numerics.Distributions.Gamma.Sample(random, 1 / (dateCv * dateCv), 1 / (dateCv * dateCv));
            Scenario day = truth with
            {
                Demand = truth.Demand with { EvShare = level * truth.Demand.EvShare, DayCv = 0 },
                Method = truth.Method with { StepMin = 15 },
            };
            Result result = new Planner(day)
                .Evaluate(plan, new EvaluationOptions { Engine = Engine.Events, Days = 1, Seed = random.Next(), Threads = 1 });
            return result.Sites.Select((site, index) => new Observation(
                index, new DateOnly(2026, 6, 6).AddDays(7 * date), Math.Round(site.Sessions))
            {
                EnergyKwh = Math.Round(site.EnergyKwh),
                HourlySessions = [.. site.HourlySessions.Select(sessions => Math.Round(sessions))],
            });
        })];
    }
}
