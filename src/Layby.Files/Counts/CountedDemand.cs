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
    private readonly Mapping root;
    private readonly ReadContext reading;
    private readonly FaultList faults = new();

    /// <summary>Values are bound here ahead of the scenario, whose own binding reports what is wrong with them.</summary>
    private readonly ReadContext ahead = new("");

    private CountedDemand(Mapping root, ReadContext reading) => (this.root, this.reading) = (root, reading);

    public static (Node Root, CountFit? Fit) Apply(Mapping root, ReadContext reading)
    {
        if (root["demand"] is not Mapping demand)
        {
            return (root, null);
        }

        if (demand["counts"] is null or Blank)
        {
            if (demand["mean_trip_km"] is { } spare and not Blank)
            {
                reading.Warnings.Add(spare.Place.Fault("mean_trip_km is ignored without demand.counts.", "Remove it."));
            }

            return (root, null);
        }

        return new CountedDemand(root, reading).Estimate(demand, demand["counts"]!);
    }

    private static bool IsGiven(Node? node) => node is not (null or Blank);

    private static Mapping Row(Place place, params (string Key, string Value)[] cells) =>
        new(place, [.. cells.Select(cell => new Entry(cell.Key, place, new Scalar(place, cell.Value)))]);

    private (Node Root, CountFit? Fit) Estimate(Mapping demand, Node table)
    {
        Place place = table.Place;
        Node road = IsGiven(root["road"]) ? root["road"]! : new Mapping(place, []);
        Node? given = (road as Mapping)?["interchanges"] is { } listed and not Blank ? listed : null;
        bool isNetwork = road is Mapping map && map.Entries.Any(e => e.Name is "nodes" or "links" or "gmns" && IsGiven(e.Value));
        TrafficCount[] counters = (TrafficCount[])CountKeys.Counts.Bind(table, CountKeys.Path, ahead);
        double? tripKm = demand["mean_trip_km"] is { } mean and not Blank
            ? (double)new NumberKind(whole: false).Bind(mean, CountKeys.TripKm, ahead)
            : null;
        bool sound = CountCheck.Run(counters, tripKm, IsGiven(demand["od"]), isNetwork, faults);
        Interchange[] places = !sound ? [] : given is null ? MakeZones(counters, tripKm ?? 0) : Interchanges(given);
        (Node od, CountFit? fit) = places.Length < 2
            ? (new Unreadable(place), null)
            : Trips(places, counters, tripKm ?? 0, place);

        // A value that could not be read has been reported once already.
        reading.Faults.AddRange(
            faults.All.Where(fault => !ahead.IsSpoilt(fault.Key)).Select(f => ReadContext.Locate(root, f)));
        if (road is Mapping keys && given is null && !isNetwork)
        {
            Node zones = fit is null
                ? new Unreadable(place)
                : new Sequence(place, [.. places.Select(zone => Row(place, ("id", zone.Id), ("km", Exact(zone.Km))))]);
            road = keys.With(new Entry("interchanges", place, zones));
        }

        reading.Warnings.AddRange(fit is null ? [] : CountCheck.Warnings(counters, fit).Select(f => ReadContext.Locate(root, f)));
        Mapping filled = demand.With(new Entry("od", place, od));
        return (root.With(new Entry("road", road.Place, road)).With(new Entry("demand", demand.Place, filled)), fit);
    }

    private static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>In order of km; none if they have faults, which the scenario's checks report.</summary>
    private Interchange[] Interchanges(Node table)
    {
        ValueKind kind = ((Section)ScenarioKeys.Scenario["road"]!.Kind)["interchanges"]!.Kind;
        Interchange[] all = [.. ((Interchange[])kind.Bind(table, "road.interchanges", ahead)).OrderBy(i => i.Km)];
        if (all.Length > CountCheck.MostPlaces)
        {
            faults.Add(
                "road.interchanges", $"With counts, Layby takes at most {CountCheck.MostPlaces} interchanges.", "Merge some.");
            return [];
        }

        return all.All(i => Math.Abs(i.Km) <= CountCheck.MostKm) && all.DistinctBy(i => i.Km).Count() == all.Length ? all : [];
    }

    /// <summary>The road runs from the first counter or site to the last.</summary>
    private Interchange[] MakeZones(TrafficCount[] counters, double tripKm)
    {
        Site[] sites = root["sites"] is Sequence rows
            ? (Site[])ScenarioKeys.Scenario["sites"]!.Kind.Bind(rows, "sites", new(""))
            : [];
        double[] counterKm = [.. counters.Select(counter => counter.Km)];
        double[] ends =
            [.. counterKm, .. sites.Select(site => site.Km).OfType<double>().Where(km => Math.Abs(km) <= CountCheck.MostKm)];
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

    private (Node Od, CountFit? Fit) Trips(Interchange[] places, TrafficCount[] counters, double tripKm, Place place)
    {
        (int Index, TrafficCount Item)[] used =
            [.. counters.Index().Where(c => c.Item.Count is not null && c.Item.Km >= places[0].Km && c.Item.Km <= places[^1].Km)];
        if (!used.Any(row => row.Item.Count > 0))
        {
            faults.Add(
                CountKeys.Path,
                $"No traffic is counted between km {Number(places[0].Km)} and km {Number(places[^1].Km)}, where the road runs.",
                "Do the counters and the interchanges use the same km posts?");
            return (new Unreadable(place), null);
        }

        OdEstimate estimate = new([.. places.Select(i => i.Km)], [.. used.Select(row => row.Item)], tripKm);
        FittedCount[] fitted = [.. used.Select(row => new FittedCount(row.Index, row.Item, estimate.Passing(row.Item)))];
        IEnumerable<Node> pairs = estimate.Pairs.Select(pair =>
            Row(place, ("origin", places[pair.From].Id), ("destination", places[pair.To].Id), ("trips", Exact(pair.Trips))));
        return (
            new Sequence(place, [.. pairs]),
            new CountFit([.. fitted.OrderBy(f => f.Counter.Km).ThenBy(f => f.Counter.Direction)], tripKm, estimate.MeanTripKm)
            {
                LeftOut = counters.Length - used.Length,
            });
    }
}
