namespace Layby.Search;

/// <summary>
/// Simultaneous perturbation stochastic approximation, with the paper's constants. The iterate stays real-valued and is
/// rounded only to be evaluated; otherwise small steps would vanish.
/// </summary>
internal sealed class Spsa(SearchRun run, PlanEvaluator evaluator, Objective objective)
{
    private const double Alpha = 0.602, Gamma = 0.101, Stability = 100, Perturbation = 1;

    // Spall advises choosing the gain so that the first steps are of the size that one wants.
    private const double FirstStepChargers = 0.5;
    private const int CalibrationDraws = 8;

    private readonly Random _random = new(run.Options.Seed);

    public void Run(TrialPlan start)
    {
        Method method = run.Scenario.Method;
        double[][] at = PlanRounding.UnitsOf(start.Plan);
        double typical = Enumerable.Range(0, CalibrationDraws).Average(_ => Math.Abs(Probe(at, Perturbation, start).Slope));
        double gain = typical > 0 ? FirstStepChargers * Math.Pow(Stability + 1, Alpha) / typical : 0, before = double.NaN;
        for (int n = 0; n < method.SpsaIterations; n++)
        {
            (double slope, double level, int[][] signs, start) = Probe(at, Perturbation / Math.Pow(n + 1, Gamma), start);

            // A draw that shuts a vital site has a huge slope, and one such step would throw away all progress.
            double step = Math.Clamp(
                gain / Math.Pow(n + 1 + Stability, Alpha) * slope, -2 * FirstStepChargers, 2 * FirstStepChargers);
            at = PlanRounding.Project(run, Moved(at, signs, -step));
            if (Math.Abs(level - before) < method.SpsaStopChange * before)
            {
                break;
            }

            before = level;
            run.ExpectedWork = run.Work * (method.SpsaIterations + CalibrationDraws) / (n + 1 + CalibrationDraws);
            if (n % 10 == 9)
            {
                evaluator.Evaluate(PlanRounding.ToBudget(run, at), start);
            }
        }

        evaluator.Evaluate(PlanRounding.ToBudget(run, at), start);
    }

    private static double[][] Moved(double[][] at, int[][] signs, double by) =>
        [.. at.Zip(signs, (site, ofSite) => site.Zip(ofSite, (units, sign) => units + (by * sign)).ToArray())];

    private (double Slope, double Level, int[][] Signs, TrialPlan Better) Probe(double[][] at, double size, TrialPlan like)
    {
        int[][] signs = Array.ConvertAll(at, site => Array.ConvertAll(site, _ => (2 * _random.Next(2)) - 1));
        TrialPlan[] pair = evaluator.Evaluate(
            [PlanRounding.ToBudget(run, Moved(at, signs, size)), PlanRounding.ToBudget(run, Moved(at, signs, -size))], like);
        (double up, double down) = (objective.Score(pair[0]), objective.Score(pair[1]));
        return ((up - down) / (2 * size), (up + down) / 2, signs, PlanEvaluator.Warmed(pair[up < down ? 0 : 1], like));
    }
}
