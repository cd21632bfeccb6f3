using System.Globalization;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Validation;
using static Layby.Formatting.Spelling;

namespace Layby.Files.Counts;

/// <summary>Turns <c>demand.counts</c> into the interchanges and trips that could have been written in its place.</summary>
internal sealed class CountedDemand
{
    private readonly MappingNode root;
    private readonly ReadContext reading;
    private readonly FaultList faults = new();

    /// <summary>Values are bound here ahead of the scenario, whose own binding reports what is wrong with them.</summary>
    private readonly ReadContext ahead = new("");

    private CountedDemand(MappingNode root, ReadContext reading) => (this.root, this.reading) = (root, reading);

    public static (InputNode Root, CountFit? Fit) Apply(MappingNode root, ReadContext reading)
    {
        if (root["demand"] is not MappingNode demand)
        {
            return (root, null);
        }

        if (demand["counts"] is null or BlankNode)
        {
            if (demand["mean_trip_km"] is { } spare and not BlankNode)
            {
                reading.Warnings.Add(spare.Location.Fault("mean_trip_km is ignored without demand.counts.", "Remove it."));
            }

            return (root, null);
        }

        return new CountedDemand(root, reading).Estimate(demand, demand["counts"]!);
    }

    private static bool IsGiven(InputNode? node) => node is not (null or BlankNode);

    private (InputNode Root, CountFit? Fit) Estimate(MappingNode demand, InputNode table)
    {
        SourceLocation place = table.Location;
        InputNode road = IsGiven(root["road"]) ? root["road"]! : new MappingNode(place, []);
        InputNode? given = (road as MappingNode)?["interchanges"] is { } listed and not BlankNode ? listed : null;
        bool isNetwork = road is MappingNode map && map.Entries.Any(e => e.Name is "nodes" or "links" or "gmns" && IsGiven(e.Value));
        TrafficCount[] counters = (TrafficCount[])CountKeys.Counts.Bind(table, CountKeys.Path, ahead);
        double? tripKm = demand["mean_trip_km"] is { } mean and not BlankNode
            ? (double)new NumberKind(whole: false).Bind(mean, CountKeys.TripKm, ahead)
            : null;
        bool sound = CountCheck.Run(counters, tripKm, IsGiven(demand["od"]), isNetwork, faults);
        Interchange[] places = !sound ? [] : given is null ? MakeZones(counters, tripKm ?? 0) : Interchanges(given);
        (InputNode od, CountFit? fit) = places.Length < 2
            ? (new ErrorNode(place), null)
            : Trips(places, counters, tripKm ?? 0, place);

        // A value that could not be read has been reported once already.
        reading.Faults.AddRange(
            faults.All.Where(fault => !ahead.IsInvalid(fault.Key)).Select(f => ReadContext.Locate(root, f)));
        if (road is MappingNode keys && given is null && !isNetwork)
        {
            InputNode zones = fit is null
                ? new ErrorNode(place)
                : new SequenceNode(place, [.. places.Select(zone => MappingNode.Row(place, ("id", zone.Id), ("km", Exact(zone.Km))))]);
            road = keys.With(new MappingEntry("interchanges", place, zones));
        }

        reading.Warnings.AddRange(fit is null ? [] : CountCheck.Warnings(counters, fit).Select(f => ReadContext.Locate(root, f)));
        MappingNode filled = demand.With(new MappingEntry("od", place, od));
        return (root.With(new MappingEntry("road", road.Location, road)).With(new MappingEntry("demand", demand.Location, filled)), fit);
    }

    private static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>In order of km; none if they have faults, which the scenario's checks report.</summary>
    private Interchange[] Interchanges(InputNode table)
    {
        ValueKind kind = ((KeySection)ScenarioKeys.Scenario["road"]!.Kind)["interchanges"]!.Kind;
        Interchange[] all = [.. ((Interchange[])kind.Bind(table, "road.interchanges", ahead)).OrderBy(i => i.Km)];
        if (all.Length > CountCheck.MostPlaces)
        {
            faults.Add(
                "road.interchanges", $"With counts, Layby takes at most {CountCheck.MostPlaces} interchanges.", "Merge some.");
            return [];
        }

        return all.All(i => Math.Abs(i.Km) <= RoadCheck.MostKm) && all.DistinctBy(i => i.Km).Count() == all.Length ? all : [];
    }

    /// <summary>The road runs from the first counter or site to the last.</summary>
    private Interchange[] MakeZones(TrafficCount[] counters, double tripKm)
    {
        Site[] sites = root["sites"] is SequenceNode rows
            ? (Site[])ScenarioKeys.Scenario["sites"]!.Kind.Bind(rows, "sites", new(""))
            : [];
        double[] counterKm = [.. counters.Select(counter => counter.Km)];
        double[] ends =
            [.. counterKm, .. sites.Select(site => site.Km).OfType<double>().Where(km => Math.Abs(km) <= RoadCheck.MostKm)];
        if (ends.Max() - ends.Min() < 0.001)
        {
            faults.Add(
                CountKeys.Path, "The counters and sites are all at one km post.", "Give the road's ends as road.interchanges.");
            return [];
        }

        reading.Warnings.AddRange(CountCheck.FarSites(sites, counterKm).Select(fault => ReadContext.Locate(root, fault)));
        IEnumerable<double> countedKm = counters.Where(counter => counter.Count is not null).Select(counter => counter.Km);
        return
        [
            .. AssumedInterchanges.Between(countedKm, ends.Min(), ends.Max(), tripKm)
                .Select(km => new Interchange($"km {Number(km)}", km)).DistinctBy(zone => zone.Id),
        ];
    }

    private (InputNode Od, CountFit? Fit) Trips(Interchange[] places, TrafficCount[] counters, double tripKm, SourceLocation place)
    {
        (int Index, TrafficCount Item)[] used =
            [.. counters.Index().Where(c => c.Item.Count is not null && c.Item.Km >= places[0].Km && c.Item.Km <= places[^1].Km)];
        if (!used.Any(row => row.Item.Count > 0))
        {
            faults.Add(
                CountKeys.Path,
                $"No traffic is counted between km {Number(places[0].Km)} and km {Number(places[^1].Km)}, where the road runs.",
                "Do the counters and the interchanges use the same km posts?");
            return (new ErrorNode(place), null);
        }

        OdEstimate estimate = new([.. places.Select(i => i.Km)], [.. used.Select(row => row.Item)], tripKm);
        FittedCount[] fitted = [.. used.Select(row => new FittedCount(row.Index, row.Item, estimate.Passing(row.Item)))];
        IEnumerable<InputNode> pairs = estimate.Pairs.Select(pair =>
            MappingNode.Row(place, ("origin", places[pair.From].Id), ("destination", places[pair.To].Id), ("trips", Exact(pair.Trips))));
        return (
            new SequenceNode(place, [.. pairs]),
            new CountFit([.. fitted.OrderBy(f => f.Counter.Km).ThenBy(f => f.Counter.Direction)], tripKm, estimate.MeanTripKm)
            {
                LeftOut = counters.Length - used.Length,
            });
    }
}
