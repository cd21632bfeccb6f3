using Layby.Calibration;
using Layby.Domain.Scenarios;
using Layby.Files.Calibration;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Text;
using Layby.Validation;
using static Layby.Files.Imports.ImportText;

namespace Layby.Files;

/// <summary>Makes a scenario ready to be calibrated, by adding what real roads need and it lacks.</summary>
internal sealed class CalibrationSetup
{
    // First guesses, of which the fit revises the distance beyond and the share.
    private const double BeyondKm = 100, LongTripKm = 300, LongShare = 0.3;

    private readonly List<string> notes = [];
    private readonly Dictionary<string, string> added = [];

    /// <exception cref="InputException">The scenario has no EVs.</exception>
    public CalibrationSetup(
        LoadedScenario given, IReadOnlyList<SitePlan> plan, Observation[] observations, DayTypeMapping? days = null)
    {
        Loaded = given;
        if (given.Scenario.Demand.EvShare == 0)
        {
            throw new InputException(
                given.Locate(new Fault("demand.ev_share", "There are no EVs to calibrate.", "Give a first guess.")));
        }

        AddDayTypes(days);
        bool isGuessed = AddBeyond();
        AddLongTrips();
        Input = new CalibrationInput(
            Loaded.Scenario, plan, days is null ? observations : [.. observations.Select(days.Typed)],
            keys => Loaded.With(keys.Select(Setting.Of)).Scenario)
        {
            Columns = [.. SiteColumns()],
            LongTripShare = Loaded.CountFit?.LongTrips?.Share,
            BeyondIsGuessed = isGuessed,
            Uncalibrated = given.Scenario with { Days = Loaded.Scenario.Days },
            Additions = notes,
        };
    }

    /// <summary>The scenario with its additions.</summary>
    public LoadedScenario Loaded { get; private set; }

    public CalibrationInput Input { get; }

    /// <summary>Why each key was added.</summary>
    public IReadOnlyDictionary<string, string> AddedKeys => added;

    private void AddDayTypes(DayTypeMapping? days)
    {
        notes.AddRange(days?.Note is { } note ? [note] : []);
        if (days?.Added is [_, ..] types)
        {
            SourceLocation location = new("--day-type");
            InputNode[] rows =
                [.. types.Select(day => MappingNode.Row(location, ("id", day.Id), ("per_year", Value(day.PerYear, 1))))];
            Loaded = Loaded.With([new Setting("days", new SequenceNode(location, rows), location)]);
            Array.ForEach(types, day => added[$"days.{day.Id}.per_year"] = "assumed: its share of the dates observed");
        }
    }

    private bool AddBeyond()
    {
        Road road = Loaded.Scenario.Road;
        bool lacks = road.Interchanges.Count > 0 && RoadEnds.Of(road).Any(end => !RoadEnds.BeyondKm(road).ContainsKey(end));
        if (lacks && !RoadEnds.CanGoOn(Loaded.Scenario))
        {
            notes.Add("road.beyond_km is not turned on, since soc.at is first_site. Every trip that passes a site then stops.");
        }
        else if (lacks)
        {
            Loaded = Loaded.With([Setting.Of(new KeyValue("road.beyond_km", BeyondKm))]);
            notes.Add("road.beyond_km is turned on, so that trips go on past the road's ends. Give it as 0 if they do not.");
            return true;
        }

        return false;
    }

    private void AddLongTrips()
    {
        if (Loaded.CountFit is not { LongTrips: null, WantedTripKm: double meanKm })
        {
            return;
        }

        double longKm = Math.Min(Math.Max(LongTripKm, 2 * meanKm), RoadCheck.MaxKm);
        Loaded = Loaded.With(
            [Setting.Of(new($"{CountKeys.Long}.mean_km", longKm)), Setting.Of(new($"{CountKeys.Long}.share", LongShare))]);
        added[$"{CountKeys.Long}.mean_km"] = "assumed";
        notes.Add(
            $"demand.long_trips is turned on, with a mean of {Value(longKm, 0)} km. "
            + "mean_trip_km is now the mean of the other trips.");
    }

    private IEnumerable<SiteColumn> SiteColumns()
    {
        Dictionary<string, MappingNode> rows = ((SequenceNode)Loaded.Source["sites"]!).Items.Cast<MappingNode>()
            .ToDictionary(row => InputText.Clean(((ScalarNode)row["id"]!).Text));
        IReadOnlyList<OtherCell>[] cells = [.. Loaded.Scenario.Sites.Select(site => rows[site.Id].OtherCells)];
        return
            from heading in cells.SelectMany(row => row, (_, cell) => cell.Heading).Distinct()
            let own = Array.ConvertAll(cells, row => row.FirstOrDefault(cell => cell.Heading == heading))
            select new SiteColumn(heading, [.. own.Select(cell => cell?.Text ?? "")], [.. own.Select(cell => cell?.Number)]);
    }
}
