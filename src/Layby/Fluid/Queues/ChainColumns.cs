using System.Runtime.CompilerServices;

namespace Layby.Fluid.Queues;

/// <summary>Each <see cref="ChainState"/> of a few sites side by side, so that one instruction advances them all.</summary>
internal sealed class ChainColumns(int lanes, int mostStates)
{
    public int MostStates => mostStates;

    public double[] Admits { get; } = new double[lanes * mostStates];

    public double[] Spills { get; } = new double[lanes * mostStates];

    /// <summary>The chance that an arrival finds a bay, and has to wait.</summary>
    public double[] Queues { get; } = new double[lanes * mostStates];

    public double[] Busy { get; } = new double[lanes * mostStates];

    public double[] Finishes { get; } = new double[lanes * mostStates];

    public double[] HeadWeight { get; } = new double[lanes * mostStates];

    public double[] DeepWeight { get; } = new double[lanes * mostStates];

    public double[] SpillHeadWeight { get; } = new double[lanes * mostStates];

    public double[] SpillDeepWeight { get; } = new double[lanes * mostStates];

    public double[] EvenWeight { get; } = new double[lanes * mostStates];

    public double[] SpeedUp { get; } = new double[lanes * mostStates];

    public double[] Departures { get; } = new double[lanes * mostStates];

    public double[] GapMin { get; } = new double[lanes * mostStates];

    /// <summary>Cars present, each weighted by 1 / its speed-up, which is how long its effect lasts.</summary>
    public double[] WeightedCars { get; } = new double[lanes * mostStates];

    /// <summary>Fills a lane. It takes a blend of two chains, or one alone with a share of 0.</summary>
    /// <returns>The longest mean wait that a car which finds a bay can have.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Set(int lane, QueueChain low, QueueChain high, double share, int states)
    {
        double cars = 0, longestMin = 0;
        for (int n = 0, at = lane; n < states; n++, at += lanes)
        {
            ChainState state = share == 0 ? low[n] : ChainState.Between(in low[n], in high[n], share);
            (Admits[at], Spills[at], Busy[at], Finishes[at]) = (state.Admits, state.Spills, state.Busy, state.Finishes);
            (HeadWeight[at], DeepWeight[at], EvenWeight[at]) = (state.HeadWeight, state.DeepWeight, state.EvenWeight);
            (SpillHeadWeight[at], SpillDeepWeight[at]) = (state.SpillHeadWeight, state.SpillDeepWeight);
            (SpeedUp[at], Departures[at], GapMin[at], WeightedCars[at]) = (state.SpeedUp, state.Departures, state.GapMin, cars);
            Queues[at] = state.Admits * state.Queues;
            cars += 1 / state.SpeedUp;
            longestMin = double.MaxNative(longestMin, state.Admits * state.Departures * state.GapMin);
        }

        return longestMin;
    }
}
