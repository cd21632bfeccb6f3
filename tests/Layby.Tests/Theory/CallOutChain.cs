using MathNet.Numerics.LinearAlgebra;

namespace Layby.Tests.Theory;

/// <summary>
/// The exact steady state of a site with mobile units, as a chain on (cars, units working). Time is in mean charges.
/// </summary>
internal sealed class CallOutChain
{
    public CallOutChain(int chargers, int mobile, int bays, int trigger, double erlangs)
    {
        int room = chargers + mobile + bays;
        List<(int Cars, int Working)> states =
        [
            .. from cars in Enumerable.Range(0, room + 1)
               from working in Enumerable.Range(0, Math.Min(cars, mobile) + 1)
               where cars == 0 || chargers + working > 0
               select (cars, working),
        ];
        int Waiting(int cars, int working) => Math.Max(0, cars - working - chargers);
        int Called(int cars, int working) => cars < room && working < mobile && Waiting(cars + 1, working) > trigger ? 1 : 0;

        Matrix<double> balance = Matrix<double>.Build.Dense(states.Count, states.Count);
        foreach ((int from, (int cars, int working)) in states.Index())
        {
            ((int, int) To, double Rate)[] moves =
            [
                ((cars + 1, working + Called(cars, working)), cars < room ? erlangs : 0),
                ((cars - 1, working), Math.Min(cars - working, chargers)),
                ((cars - 1, Waiting(cars, working) > 0 ? working : working - 1), working),
            ];
            foreach (((int, int) to, double rate) in moves.Where(move => move.Rate > 0))
            {
                balance[states.IndexOf(to), from] += rate;
                balance[from, from] -= rate;
            }
        }

        balance.SetRow(0, Vector<double>.Build.Dense(states.Count, 1));
        Vector<double> chances = balance.Solve(Vector<double>.Build.Dense(states.Count, row => row == 0 ? 1 : 0));
        double Mean(Func<int, int, double> of) => states.Select((state, i) => chances[i] * of(state.Cars, state.Working)).Sum();
        Full = Mean((cars, _) => cars == room ? 1 : 0);
        Wait = Mean((cars, working) => Waiting(cars, working)) / (erlangs * (1 - Full));
        Working = Mean((_, working) => working);
        CallsPerArrival = Mean((cars, working) => Called(cars, working));
    }

    public double Full { get; }

    public double Wait { get; }

    public double Working { get; }

    public double CallsPerArrival { get; }
}
