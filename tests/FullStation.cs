using System.Globalization;
using Layby.Evaluation;
using MathNet.Numerics.Statistics;

namespace Layby.Tests;

/// <summary>A real station's Saturdays, and how often its drivers found every point taken.</summary>
/// <param name="Points">Its chargers.</param>
/// <param name="Saturdays">The sessions on each.</param>
/// <param name="Profile">The share of them that start in each hour from 02:00.</param>
/// <param name="HeldMin">How long a session holds its point, the handover included.</param>
/// <param name="Seen">The share of minutes with every point taken, weighted by the profile and by each day's sessions.</param>
internal sealed record FullStation(int Points, int[] Saturdays, double[] Profile, (double Mean, double Cv) HeldMin, double Seen)
{
    private const double HandoverMin = 2.6, MaxStayMin = 180;

    private readonly Dictionary<double, double> _modelled = [];

    public int Sessions => Saturdays.Sum();

    /// <summary>From a folder with stations.csv and charges.csv.</summary>
    public static FullStation[] Read(string folder)
    {
        IEnumerable<string[]> Rows(string file) =>
            File.ReadLines(Path.Combine(folder, file)).Skip(1).Select(line => line.Split(','));
        static DateTime Time(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture).AddHours(-2);
        var sessions = Rows("charges.csv").Select(row => new Session(row[0], row[1], Time(row[2]), Time(row[3])))
            .Where(each => each.Start.DayOfWeek == DayOfWeek.Saturday && each.StayMin <= MaxStayMin)
            .ToLookup(each => each.Station);
        return [.. Rows("stations.csv")
            .Select(row => Of(int.Parse(row[2], CultureInfo.InvariantCulture), [.. sessions[row[0]]]))];
    }

    /// <summary>The share who drive on, to the nearest 0.05, that best fits some stations.</summary>
    public static double Fit(IEnumerable<FullStation> stations) => Enumerable.Range(0, 21).Select(i => i / 20.0)
        .MinBy(share => stations.Sum(station => station.Sessions * Math.Pow(station.Modelled(share) - station.Seen, 2)));

    /// <summary>Each station's figure, weighted by its sessions.</summary>
    public static double Mean(IEnumerable<FullStation> stations, Func<FullStation, double> figure) =>
        stations.Sum(station => station.Sessions * figure(station)) / stations.Sum(station => station.Sessions);

    /// <summary>What Layby gives for <see cref="Seen"/>, with arrivals scaled until it serves the sessions seen.</summary>
    public double Modelled(double driveOnShare) => _modelled.TryGetValue(driveOnShare, out double known)
        ? known
        : _modelled[driveOnShare] = Saturdays.Sum(sessions => sessions * AllBusyShare(sessions, driveOnShare)) / Sessions;

    private static FullStation Of(int points, Session[] sessions)
    {
        double[] profile = [.. Enumerable.Range(0, 24).Select(hour => sessions.Average(each => each.Start.Hour == hour ? 1 : 0))];
        Session[][] days = [.. sessions.GroupBy(each => each.Start.Date, (_, day) => day.ToArray())];
        double Full(Session[] day) => Enumerable.Range(0, 1440).Sum(minute =>
        {
            DateTime now = day[0].Start.Date.AddMinutes(minute + 0.5);
            int taken = day.Where(each => each.Start <= now && now < each.End.AddMinutes(HandoverMin))
                .DistinctBy(each => each.Point).Count();
            return taken >= points ? profile[minute / 60] / 60 : 0;
        });
        double[] held = [.. sessions.Select(each => each.StayMin + HandoverMin)];
        return new FullStation(
            points, [.. days.Select(day => day.Length)], profile, (held.Mean(), held.StandardDeviation() / held.Mean()),
            days.Sum(day => day.Length * Full(day)) / sessions.Length);
    }

    private double AllBusyShare(double sessions, double driveOnShare)
    {
        for (double arrivals = sessions; ;)
        {
            SingleSite site = new(
                [.. Profile.Select(share => share * arrivals)], new Site("").WaitingBays, HeldMin.Mean, HeldMin.Cv)
            {
                DriveOnShare = driveOnShare,
            };
            SingleSiteResult day = site.Evaluate(Points, new EvaluationOptions());
            if (day.Site.Sessions > 0.999 * sessions || arrivals > 10 * sessions)
            {
                return day.AllBusyShare;
            }

            arrivals *= sessions / day.Site.Sessions;
        }
    }

    private sealed record Session(string Station, string Point, DateTime Start, DateTime End)
    {
        public double StayMin => (End - Start).TotalMinutes;
    }
}
