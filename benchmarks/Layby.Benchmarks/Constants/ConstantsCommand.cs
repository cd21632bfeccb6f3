using System.CommandLine;
using System.Diagnostics;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Benchmarks.Constants;

/// <summary>constants: refits each fitted constant to the simulation, and compares it with the value in use.</summary>
internal sealed class ConstantsCommand(int seed, double scale, int? threads)
{
    // Keeps the cases apart from those of the other benchmarks, and the held-out cases from the fitted ones.
    private const int FirstSeed = 500_000_000, SeedsPerRun = 100_000;
    private const int FewestCases = 5, MostScale = 100, MostSeed = 10_000;

    // Groups that use the same cases share their simulations.
    private readonly Dictionary<(Func<int, RefitCase> Make, int Seed), RefitCase> _cases = [];

    public static Command Create()
    {
        Option<string> group = new("--group") { Description = "Refit only this group." };
        Option<double> scale = new("--scale") { Description = "Multiplies the number of cases.", DefaultValueFactory = _ => 1 };
        Option<int> seed = new("--seed") { Description = "Picks the random cases.", DefaultValueFactory = _ => 1 };
        Option<int?> threads = new("--threads") { Description = "The most threads to use. The default is every core." };
        group.AcceptOnlyFromAmong([.. RefitGroup.All.Select(each => each.Name)]);
        Command command = new("constants", "Refit the fluid model's constants to the simulation.")
        {
            group, scale, seed, threads,
        };
        command.SetAction(line =>
        {
            if (line.GetValue(scale) is not (> 0 and <= MostScale) || line.GetValue(seed) is < 0 or > MostSeed
                || line.GetValue(threads) < 1)
            {
                Console.Error.WriteLine(
                    $"Give a --scale above 0 and up to {MostScale}, a --seed from 0 to {MostSeed} and --threads of 1 or more.");
                return 2;
            }

            new ConstantsCommand(line.GetValue(seed), line.GetValue(scale), line.GetValue(threads))
                .Run(RefitGroup.All.Where(each => line.GetValue(group) is not { } name || name == each.Name));
            return 0;
        });
        return command;
    }

    private static string RootMeanSquare(double[] squares) => $"{100 * Math.Sqrt(squares.Average()):0.00} %";

    private void Run(IEnumerable<RefitGroup> groups)
    {
        Markdown.Table("Constants", "Group", "Constant", "Range", "In use", "Refit", "Held-out error, only this one changed");
        string[][] summaries = [.. groups.Select(Refit)];
        Markdown.Table(
            "Errors", "Group", "Cases", "Fitted cases, in use", "Fitted cases, refit", "Held out, in use", "Held out, refit",
            "Held-out cases where the refit is closer", "Seconds");
        Array.ForEach(summaries, Markdown.Row);
    }

    /// <summary>Prints a row for each constant, and returns the group's row of errors.</summary>
    private string[] Refit(RefitGroup group)
    {
        long start = Stopwatch.GetTimestamp();
        int count = Math.Max(FewestCases, (int)Math.Round(scale * group.Cases));
        RefitCase[] fitted = Cases(group, 0, count), heldOut = Cases(group, SeedsPerRun / 2, count);
        double[] Squares(RefitCase[] cases, FittedConstants constants) =>
            [.. Errors(group, cases, constants).Select(row => row.Sum(error => error * error))];

        ConstantFit fit = new ConstantFitter(group.Constants, constants => Errors(group, fitted, constants)).Fit();
        foreach ((int i, ConstantRange constant) in group.Constants.Index())
        {
            double value = constant.ValueIn(fit.Constants), standardError = fit.StandardErrors[i];
            string spread = standardError < constant.High - constant.Low ? $" ± {standardError:0.00}" : ", not determined";
            Markdown.Row(
                $"`{group.Name}`", $"`{constant.Name}`", $"{constant.Low} to {constant.High}",
                $"{constant.ValueIn(FittedConstants.InUse)}", $"{value:0.00}{spread}",
                RootMeanSquare(Squares(heldOut, constant.Set(FittedConstants.InUse, value))));
        }

        double[] inUse = Squares(heldOut, FittedConstants.InUse), refit = Squares(heldOut, fit.Constants);
        return
        [
            $"`{group.Name}`{(fit.Converged ? "" : ", not converged")}", $"{count} + {count}",
            RootMeanSquare(Squares(fitted, FittedConstants.InUse)), RootMeanSquare(Squares(fitted, fit.Constants)),
            RootMeanSquare(inUse), RootMeanSquare(refit), $"{refit.Zip(inUse).Count(pair => pair.First < pair.Second)}",
            $"{Stopwatch.GetElapsedTime(start).TotalSeconds:0}",
        ];
    }

    private RefitCase[] Cases(RefitGroup group, int first, int count) =>
    [
        .. Enumerable.Range(FirstSeed + (seed * SeedsPerRun) + first, count).Select(each =>
            _cases.GetValueOrDefault((group.MakeCase, each)) ?? (_cases[(group.MakeCase, each)] = group.MakeCase(each))),
    ];

    private double[][] Errors(RefitGroup group, RefitCase[] cases, FittedConstants constants) => Threads.Map(
        cases, threads, each => SiteErrors.OfCase(group.Errors, each.Solve(constants), each.Simulated), CancellationToken.None);
}
