using Layby.Domain.Plans;
using Layby.Domain.Scenarios;
using Layby.Numerics;
using Layby.Validation;

namespace Layby.Fluid.Equilibrium;

/// <summary>One day type, as a scenario of its own.</summary>
/// <param name="Type">The day type; null where the scenario has none.</param>
/// <param name="Weight">Its share of the year.</param>
/// <param name="DaySolver">Solves it.</param>
internal sealed record WeightedDay(DayType? Type, double Weight, DaySolver DaySolver)
{
    public PreparedDay Model => DaySolver.Model;

    /// <summary>Its days in a year of 365, which the day types fill in proportion.</summary>
    public double DaysPerYear => Weight * Day.PerYear;

    /// <summary>The share of its days that begin a spell, and so need mobile units brought over and taken back.</summary>
    public double SpellsPerDay => Type is { PerYear: > 0 } type ? (type.Spells ?? type.PerYear) / type.PerYear : 1;
}

/// <summary>A checked scenario's day types. They share equipment and nothing else, so each is solved alone.</summary>
internal sealed class PreparedYear
{
    private readonly Lazy<int[]> _regions;

    public PreparedYear(Scenario scenario, SimdWidth width, PreparationOptions? preparation = null)
    {
        Scenario = scenario;
        preparation ??= new PreparationOptions();
        double days = scenario.Days.Sum(type => type.PerYear);
        Days = scenario.Days.Count == 0
            ? [new WeightedDay(null, 1, new DaySolver(new PreparedDay(scenario, preparation), width))]
            : [
                .. scenario.Days.Zip(
                    Models(preparation),
                    (type, model) => new WeightedDay(type, type.PerYear / days, new DaySolver(model, width))),
            ];
        Parts = [.. Days.SelectMany((day, index) => day.Model.Parts.Select(part => (index, part)))];
        _regions = new Lazy<int[]>(Regions);
    }

    public Scenario Scenario { get; }

    public WeightedDay[] Days { get; }

    /// <summary>Set where this year is one stage of several.</summary>
    public InheritedAssets? Inherited { get; init; }

    public IReadOnlyList<string> InputWarnings =>
        field ??= [.. ScenarioCheck.Warnings(Scenario).Select(warning => warning.ToString())];

    /// <summary>Whether some day is so large that its evaluations take the shortcuts.</summary>
    public bool TakesShortcuts => Array.Exists(Days, day => day.Model.Trips.IsSampled);

    /// <summary>The parts of every day.</summary>
    public (int Day, NetworkPart Part)[] Parts { get; }

    /// <summary>The same for sites that roads join both ways, between which a mobile unit can be moved for a day type.</summary>
    public int RegionOf(int site) => Days.Length > 1 ? _regions.Value[site] : 0;

    /// <summary>
    /// Solves some parts side by side; or in turn, each on all the threads, where a part is large enough to use them.
    /// That also needs the working space of only one.
    /// </summary>
    public TResult[] Map<TJob, TResult>(
        IReadOnlyList<TJob> jobs, bool thin, int? threads, Func<TJob, int?, TResult> solve, CancellationToken cancellation)
    {
        int enoughBatches = Math.Clamp(threads ?? Environment.ProcessorCount, 2, 4);
        return !thin && Array.Exists(Parts, part => part.Part.Batches >= enoughBatches)
            ? Threads.Map(jobs, 1, job => solve(job, threads), cancellation)
            : Threads.Map(jobs, threads, job => solve(job, 1), cancellation);
    }

    private int[] Regions()
    {
        List<int> firsts = [];
        int[] regions = new int[Scenario.Sites.Count];
        for (int site = 0; site < regions.Length; site++)
        {
            regions[site] = firsts.FirstOrDefault(first => double.IsFinite(Days[0].Model.RoundTripKm(first, site)), site);
            firsts.AddRange(regions[site] == site ? [site] : []);
        }

        return regions;
    }

    private List<PreparedDay> Models(PreparationOptions preparation)
    {
        List<PreparedDay> models = [];
        foreach (DayType type in Scenario.Days)
        {
            bool Alike(DayType other) => ReferenceEquals(other.Od, type.Od) && other.ConsumptionScale == type.ConsumptionScale;
            PreparedDay? like = models.Where((_, day) => Alike(Scenario.Days[day])).FirstOrDefault();
            int days = Scenario.Days.Skip(models.Count).Count(other => ReferenceEquals(other.Od, type.Od));
            models.Add(ModelOf(type, preparation with { Days = days }, like));
            MemoryLimit.Require((days - 1) * models[^1].Trips.Bytes, "Preparing every day type", MemoryLimit.FewerChoices);
        }

        return models;
    }

    private PreparedDay ModelOf(DayType type, PreparationOptions preparation, PreparedDay? like)
    {
        try
        {
            return new PreparedDay(DayScenario.Of(Scenario, type), preparation, like);
        }
        catch (InputException failure)
        {
            throw new InputException(
                [.. failure.Faults.Select(f => new Fault(f.Key, $"On the day type '{type.Id}': {f.Cause}", f.Remedy))]);
        }
    }
}
