using Layby.Tests.Theory;
using MathNet.Numerics.LinearAlgebra;
using static Layby.Tests.Paper;

namespace Layby.Tests.Queues;

/// <summary>Two sites, one after the other, with exponential charges.</summary>
public sealed class TandemTests
{
    [Fact]
    public void A_site_that_turns_nobody_away_passes_on_Poisson_traffic()
    {
        // Burke's theorem.
        Result result = TwoStops(erlangs: 3, firstBays: 200, secondBays: 0).Evaluate(4, 4);

        Near(72 * 3 * Erlang.B(4, 3), result.Sites[1].TurnedAway, 1e-3);
    }

    [Theory]
    [InlineData(3.5, 4, 2)]
    [InlineData(5, 4, 4)]
    [InlineData(9, 8, 5)]
    public void After_a_full_site_the_next_turns_away_about_what_the_joint_chain_does(double erlangs, int chargers, int bays)
    {
        Result result = TwoStops(erlangs, bays, bays).Evaluate(chargers, chargers);

        double exact = 72 * LostAtSecond(erlangs, chargers, chargers + bays), passed = result.Sites[0].Sessions / 72;
        double poisson = OneStop(passed, bays).Evaluate(chargers).TurnedAway;
        Assert.InRange(Math.Abs(result.Sites[1].TurnedAway - exact), 0, 0.5 * (poisson - exact));
    }

    [Theory]
    [InlineData(4, 4, 2)]
    [InlineData(6, 5, 3)]
    [InlineData(10, 10, 4)]
    public void Cars_turned_away_come_in_bursts_so_more_fail_than_of_Poisson_traffic(double erlangs, int first, int second)
    {
        // The second site's detour sends everyone to the first, so the pair loses what one site of both their sizes would.
        Scenario scenario = Trip(150, 30, 30.1).Trips(72 * erlangs).Bays(0).Knowing(Information.None)
            .EachSite(site => site with { DetourMin = site.Id == "s1" ? 0 : 120 });

        Result result = scenario.Evaluate(first, second);

        double exact = 72 * erlangs * Erlang.B(first + second, erlangs), overflow = erlangs * Erlang.B(first, erlangs);
        double poisson = 72 * overflow * Erlang.B(second, overflow);
        Assert.InRange(result.Trips.Failed, double.Lerp(poisson, exact, 0.25), exact);
    }

    private static Scenario TwoStops(double erlangs, int firstBays, int secondBays) => Trip(380, 50, 230).Trips(72 * erlangs)
        .EachSite(site => site with { WaitingBays = site.Id == "s1" ? firstBays : secondBays });

    /// <summary>In cars a charge. The drive between the two only delays the second site's day.</summary>
    private static double LostAtSecond(double erlangs, int chargers, int room)
    {
        int size = room + 1;
        Matrix<double> balance = Matrix<double>.Build.Dense(size * size, size * size);
        for (int state = 0; state < size * size; state++)
        {
            (int first, int second) = Math.DivRem(state, size);
            (int To, double Rate)[] moves =
            [
                (state + size, first < room ? erlangs : 0),
                (state - size + (second < room ? 1 : 0), Math.Min(first, chargers)),
                (state - 1, Math.Min(second, chargers)),
            ];
            foreach ((int to, double rate) in moves.Where(move => move.Rate > 0))
            {
                (balance[to, state], balance[state, state]) = (balance[to, state] + rate, balance[state, state] - rate);
            }
        }

        balance.SetRow(0, Vector<double>.Build.Dense(size * size, 1));
        Vector<double> chances = balance.Solve(Vector<double>.Build.Dense(size * size, row => row == 0 ? 1 : 0));
        return Enumerable.Range(0, size).Sum(first => chances[(first * size) + room] * Math.Min(first, chargers));
    }
}
