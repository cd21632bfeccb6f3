namespace Layby.Tests.Network;

/// <summary>Small seeded networks with slip roads, spurs, loops and cross roads. Round lengths make many ties.</summary>
internal static class RandomNetwork
{
    public static Scenario Draw(int seed)
    {
        Random random = new(seed);
        int junctions = random.Next(4, 8);
        List<RoadLink> links = [];
        void Join(string from, string to, double km, bool twoWay)
        {
            RoadLink link = new(from, to, km) { SpeedKmh = random.Next(4) == 0 ? 50 : 100 };
            if (from != to
                && !links.Exists(other => (other.From, other.To) == (from, to) || (other.To, other.From) == (from, to)))
            {
                links.AddRange(twoWay ? [link, link with { From = to, To = from }] : [link]);
            }
        }

        for (int i = 0; i + 1 < junctions; i++)
        {
            Join($"n{i}", $"n{i + 1}", 20 * random.Next(1, 7), random.Next(2) == 0);
        }

        int nodes = junctions + random.Next(3, 8);
        for (int i = junctions; i < nodes; i++)
        {
            (int from, double km) = (random.Next(i), 10 * random.Next(1, 7));
            bool spur = random.Next(3) == 0;
            Join($"n{from}", $"n{i}", spur ? km / 2 : km, spur || random.Next(2) == 0);
            Join($"n{i}", $"n{(spur ? from : Math.Clamp(from + random.Next(-1, 3), 0, i - 1))}", km, random.Next(2) == 0);
        }

        Site OnLink(RoadLink link, int i) =>
            new($"l{i}") { From = link.From, To = link.To, Km = link.Km / 4, Direction = Direction.Increasing };
        return Paper.Trip(100) with
        {
            Road = new Road { Nodes = [.. Enumerable.Range(0, nodes).Select(i => new RoadNode($"n{i}"))], Links = links },
            Sites =
            [
                .. Enumerable.Range(1, nodes - 1).Where(i => i == junctions || random.Next(10) < (i < junctions ? 2 : 7))
                    .Select(i => new Site($"s{i}") { Node = $"n{i}" }),
                .. links.Where(_ => random.Next(6) == 0).Select(OnLink),
            ],
            Demand = new Demand
            {
                Od = [.. Enumerable.Range(0, 2).SelectMany(i => Enumerable.Range(1, 2).Select(
                    back => new OdPair($"n{i}", $"n{junctions - back}", 60)))],
                Profile = [1],
                EvShare = 1,
            },
            Vehicles =
                [Paper.Car with { BatteryKwh = random.Next(25, 60), Soc = new SocDistribution(0.1 * random.Next(2, 9), 0) }],
            Drivers = new DriverBehaviour { MaxRoutes = 1 + (4 * random.Next(2)), MaxDetour = 0.25 * random.Next(4) },
        };
    }

    /// <summary>The same road with each link cut in two, at a node of its own.</summary>
    public static Scenario Halved(Scenario scenario)
    {
        static string Middle(string from, string to) => $"{from}-{to}";
        Road road = scenario.Road;
        return scenario with
        {
            Road = road with
            {
                Nodes = [.. road.Nodes, .. road.Links.Select(link => new RoadNode(Middle(link.From, link.To)))],
                Links =
                [
                    .. road.Links.Select(link => link with { To = Middle(link.From, link.To), Km = link.Km / 2 }),
                    .. road.Links.Select(link => link with { From = Middle(link.From, link.To), Km = link.Km / 2 }),
                ],
            },
            Sites = [.. scenario.Sites.Select(site => site.From is null ? site : site with { To = Middle(site.From, site.To) })],
        };
    }

    public static Scenario Shuffled(Scenario scenario, Random random)
    {
        T[] Mixed<T>(IEnumerable<T> rows) => [.. rows.OrderBy(_ => random.Next())];
        return scenario with
        {
            Road = scenario.Road with { Nodes = Mixed(scenario.Road.Nodes), Links = Mixed(scenario.Road.Links) },
            Sites = Mixed(scenario.Sites),
            Demand = scenario.Demand with { Od = Mixed(scenario.Demand.Od) },
        };
    }
}
