namespace Layby.Tests;

/// <summary>A long road with the same traffic and sites everywhere, and stretches cut from it.</summary>
/// <param name="SiteKm">The distance between sites.</param>
/// <param name="TripKm">The mean of the trips' exponential lengths.</param>
/// <param name="Chargers">At each site.</param>
internal sealed record EvenRoad(int SiteKm, double TripKm, int Chargers)
{
    private const int WholeKm = 2400, InterchangeKm = 20;
    private const double FlowEachWay = 15_000;

    /// <summary>Each site's sessions in a stretch of 240 km from the middle, over its sessions in the whole road.</summary>
    public double[] StretchOverWhole(bool goesOn)
    {
        Dictionary<string, double> whole = Sessions(0, WholeKm, beyondKm: null);
        return [.. Sessions(1080, 1320, goesOn ? TripKm : null).Select(site => site.Value / whole[site.Key])];
    }

    private Dictionary<string, double> Sessions(int fromKm, int toKm, double? beyondKm)
    {
        IEnumerable<int> Posts(int from, int to) =>
            Enumerable.Range(0, 1 + ((to - from) / InterchangeKm)).Select(i => from + (i * InterchangeKm));
        double turnover = InterchangeKm / TripKm;
        IEnumerable<OdPair> od =
            from start in Posts(0, WholeKm)
            from end in Posts(start, Math.Min(WholeKm, start + (int)(8 * TripKm)))
            let onStretch = (From: Math.Max(start, fromKm), To: Math.Min(end, toKm))
            where onStretch.From < onStretch.To
            group FlowEachWay * turnover * turnover * Math.Exp((start - end) / TripKm) by onStretch into trips
            select new OdPair($"{trips.Key.From}", $"{trips.Key.To}", trips.Sum());
        Scenario like = RandomScenario.Corridor(seed: 1);
        Scenario scenario = like with
        {
            Road = like.Road with
            {
                Interchanges = [.. Posts(fromKm, toKm).Select(km => new Interchange($"{km}", km))],
                BeyondKm = beyondKm,
            },
            Sites =
            [
                .. Enumerable.Range(0, WholeKm / SiteKm).Select(i => (i + 0.3) * SiteKm).Where(km => km > fromKm && km < toKm)
                    .Select(km => new Site($"{km}") { Km = km }),
            ],
            Demand = like.Demand with { Od = [.. od], EvShare = 0.1, Scale = 1 },
            Method = new Method { StepMin = 30 },
        };
        return new Planner(scenario).Evaluate([.. scenario.Sites.Select(site => new SitePlan(site.Id, Chargers))])
            .Sites.ToDictionary(site => site.Id, site => site.Sessions);
    }
}
