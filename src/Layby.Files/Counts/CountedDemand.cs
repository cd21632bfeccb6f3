using System.Globalization;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Validation;
using static Layby.Formatting.Spelling;

namespace Layby.Files.Counts;

/// <summary>Converts <c>demand.counts</c> to the interchanges and trips that could have been written instead.</summary>
internal sealed class CountedDemand
{
    private readonly MappingNode root;
    private readonly ReadContext context;
    private readonly FaultList faults = new();

    /// <summary>For values that are bound before the scenario is. The scenario's own binding reports their errors.</summary>
    private readonly ReadContext scratchContext = new("");

    private LongTrips? longTrips;

    private CountedDemand(MappingNode root, ReadContext context) => (this.root, this.context) = (root, context);

    public static (InputNode Root, CountFit? Fit) Apply(MappingNode root, ReadContext context)
    {
        if (root["demand"] is not MappingNode demand)
        {
            return (root, null);
        }

        if (demand["counts"] is null or BlankNode)
        {
            context.Warnings.AddRange(
                from entry in demand.Entries
                where entry.Name is "mean_trip_km" or "long_trips" && IsGiven(entry.Value)
                select entry.Value.Location.Fault($"{entry.Name} is ignored without demand.counts.", "Remove it."));

            return (root, null);
        }

        return new CountedDemand(root, context).Estimate(demand, demand["counts"]!);
    }

    /// <summary>Beside long trips, the others drive no further beyond the road than their own mean length.</summary>
    public static Scenario WithShortTripsMarked(Scenario scenario, CountFit? fit)
    {
        OdPair Marked(OdPair row, int index) => index < fit.ShortRows ? row with { MaxBeyondKm = fit.WantedTripKm } : row;
        return fit?.LongTrips is null
            ? scenario
            : scenario with { Demand = scenario.Demand with { Od = [.. scenario.Demand.Od.Select(Marked)] } };
    }

    private static bool IsGiven(InputNode? node) => node is not (null or BlankNode);

    private (InputNode Root, CountFit? Fit) Estimate(MappingNode demand, InputNode table)
    {
        SourceLocation location = table.Location;
        InputNode road = IsGiven(root["road"]) ? root["road"]! : new MappingNode(location, []);
        InputNode? given = (road as MappingNode)?["interchanges"] is { } listed and not BlankNode ? listed : null;
        bool isNetwork = road is MappingNode map
            && map.Entries.Any(e => e.Name is "nodes" or "links" or "gmns" && IsGiven(e.Value));
        TrafficCount[] counters = (TrafficCount[])CountKeys.Counts.Bind(table, CountKeys.Path, scratchContext);
        double? tripKm = demand["mean_trip_km"] is { } mean and not BlankNode
            ? (double)new NumberKind(whole: false).Bind(mean, CountKeys.TripKm, scratchContext)
            : null;
        if (IsGiven(demand["long_trips"]))
        {
            longTrips = (LongTrips)CountKeys.LongTrips.Bind(demand["long_trips"]!, CountKeys.Long, scratchContext);
            CountCheck.Run(longTrips, tripKm, faults);
        }

        bool isValid = CountCheck.Run(counters, tripKm, IsGiven(demand["od"]), isNetwork, faults);
        Interchange[] interchanges = !isValid ? [] : given is null ? MakeZones(counters, tripKm ?? 0) : Interchanges(given);
        (InputNode od, CountFit? fit) = interchanges.Length < 2
            ? (new ErrorNode(location), null)
            : Trips(interchanges, counters, tripKm ?? 0, location);

        // A value that could not be read has been reported once already.
        context.Faults.AddRange(
            faults.All.Where(fault => !scratchContext.IsInvalid(fault.Key)).Select(f => ReadContext.Locate(root, f)));
        if (road is MappingNode keys && given is null && !isNetwork)
        {
            MappingNode ZoneRow(Interchange zone) => MappingNode.Row(location, ("id", zone.Id), ("km", RoundTripText(zone.Km)));
            InputNode zones = fit is null
                ? new ErrorNode(location)
                : new SequenceNode(location, [.. interchanges.Select(ZoneRow)]);
            road = keys.With(new MappingEntry("interchanges", location, zones));
        }

        context.Warnings.AddRange(fit is null ? [] : CountCheck.Warnings(counters, fit).Select(f => ReadContext.Locate(root, f)));
        MappingNode filled = demand.With(new MappingEntry("od", location, od));
        MappingNode withRoad = root.With(new MappingEntry("road", road.Location, road));
        return (withRoad.With(new MappingEntry("demand", demand.Location, filled)), fit);
    }

    private static string RoundTripText(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>In order of km; none if they have errors, which validation reports.</summary>
    private Interchange[] Interchanges(InputNode table)
    {
        ValueKind kind = ((KeySection)ScenarioKeys.Scenario["road"]!.Kind)["interchanges"]!.Kind;
        Interchange[] all = [.. ((Interchange[])kind.Bind(table, "road.interchanges", scratchContext)).OrderBy(i => i.Km)];
        if (all.Length > CountCheck.MaxPlaces)
        {
            faults.Add(
                "road.interchanges", $"With counts, Layby takes at most {CountCheck.MaxPlaces} interchanges.", "Merge some.");
            return [];
        }

        return all.All(i => Math.Abs(i.Km) <= RoadCheck.MaxKm) && all.DistinctBy(i => i.Km).Count() == all.Length ? all : [];
    }

    /// <summary>The road runs from the first counter or site to the last.</summary>
    private Interchange[] MakeZones(TrafficCount[] counters, double tripKm)
    {
        Site[] sites = root["sites"] is SequenceNode rows
            ? (Site[])ScenarioKeys.Scenario["sites"]!.Kind.Bind(rows, "sites", new(""))
            : [];
        double[] counterKm = [.. counters.Select(counter => counter.Km)];
        double[] ends =
            [.. counterKm, .. sites.Select(site => site.Km).OfType<double>().Where(km => Math.Abs(km) <= RoadCheck.MaxKm)];
        if (ends.Max() - ends.Min() < 0.001)
        {
            faults.Add(
                CountKeys.Path, "The counters and sites are all at one km post.", "Give the road's ends as road.interchanges.");
            return [];
        }

        context.Warnings.AddRange(CountCheck.FarSites(sites, counterKm).Select(fault => ReadContext.Locate(root, fault)));
        IEnumerable<double> countedKm = counters.Where(counter => counter.Count is not null).Select(counter => counter.Km);
        bool hasLongTrips = longTrips is not null || IsGiven(root.At("road.beyond_km"));
        return
        [
            .. AssumedInterchanges.Between(
                    countedKm, ends.Min(), ends.Max(), hasLongTrips ? Math.Min(tripKm, AssumedInterchanges.FineTripKm) : tripKm)
                .Select(km => new Interchange($"km {Number(km)}", km)).DistinctBy(zone => zone.Id),
        ];
    }

    /// <summary>Whether trips drive beyond each interchange.</summary>
    private bool[] GoesOn(Interchange[] interchanges)
    {
        T? Bound<T>(string key, ValueKind kind) => IsGiven(root.At(key)) ? (T)kind.Bind(root.At(key)!, key, new("")) : default;
        double? endsKm = Bound<double?>("road.beyond_km", new NumberKind(whole: false));
        bool canGoOn = Bound<VehicleClass[]>("vehicles", ScenarioKeys.Scenario["vehicles"]!.Kind)?
            .All(vehicle => vehicle.Soc?.At != SocPlace.FirstSite) ?? false;
        return [.. interchanges.Select((at, i) =>
            canGoOn && (at.BeyondKm ?? (i % (interchanges.Length - 1) == 0 ? endsKm : 0)) > 0)];
    }

    private (InputNode Od, CountFit? Fit) Trips(
        Interchange[] interchanges, TrafficCount[] counters, double tripKm, SourceLocation location)
    {
        (double firstKm, double lastKm) = (interchanges[0].Km, interchanges[^1].Km);
        (int Index, TrafficCount Item)[] used =
            [.. counters.Index().Where(c => c.Item.Count is not null && c.Item.Km >= firstKm && c.Item.Km <= lastKm)];
        if (!used.Any(row => row.Item.Count > 0))
        {
            faults.Add(
                CountKeys.Path,
                $"No traffic is counted between km {Number(firstKm)} and km {Number(lastKm)}, where the road runs.",
                "Do the counters and the interchanges use the same km posts?");
            return (new ErrorNode(location), null);
        }

        OdEstimate estimate =
            new([.. interchanges.Select(i => i.Km)], GoesOn(interchanges), [.. used.Select(row => row.Item)], tripKm, longTrips);
        FittedCount[] fitted = [.. used.Select(row => new FittedCount(row.Index, row.Item, estimate.Passing(row.Item)))];
        IEnumerable<InputNode> pairs = estimate.Pairs.Select(pair => MappingNode.Row(
            location,
            ("origin", interchanges[pair.From].Id),
            ("destination", interchanges[pair.To].Id),
            ("trips", RoundTripText(pair.Trips))));
        return (
            new SequenceNode(location, [.. pairs]),
            new CountFit([.. fitted.OrderBy(f => f.Counter.Km).ThenBy(f => f.Counter.Direction)], tripKm, estimate.MeanTripKm)
            {
                LeftOut = counters.Length - used.Length,
                ShortRows = estimate.ShortPairs.Count,
                LongTrips = longTrips,
            });
    }
}
