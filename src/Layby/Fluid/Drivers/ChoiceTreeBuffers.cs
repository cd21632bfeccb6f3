using System.Runtime.CompilerServices;
using Layby.Numerics;
using Layby.Validation;

namespace Layby.Fluid.Drivers;

/// <summary>Working space for one tree at a time: a row for each choice, and a column for each time step.</summary>
internal sealed class ChoiceTreeBuffers(int steps)
{
    private double[] _ownCars = [];

    public int Steps => steps;

    /// <summary>The disutility of the rest of the trip, as a logsum over its itineraries.</summary>
    public double[] Logsum { get; private set; } = [];

    /// <summary>The chance of stopping.</summary>
    public double[] StopChance { get; private set; } = [];

    /// <summary>Cars that face the choice.</summary>
    public double[] Cars { get; private set; } = [];

    /// <summary>Those cars, each weighted by the chance that it had of getting here; kept only to trace diversions.</summary>
    public double[] ChanceWeightedCars { get; private set; } = [];

    /// <summary>What came of each choice over the day.</summary>
    public (double Cars, double StopShare, double Lost)[] Outcomes { get; private set; } = [];

    public bool Traced { get; private set; }

    /// <summary>Where a choice's row starts. The first two rows stand for nowhere to go, and for leaving the road.</summary>
    public int Row(int choice) => (choice - OnwardDrive.Nowhere) * steps;

    /// <summary>Adds cars that begin to choose, on setting out or after a charge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddCars<T>(int choice, double[] cars, int from, double times)
        where T : struct, ISimdVector<T>
    {
        Series<T>.Add(cars, from, times, Cars, Row(choice), steps);
        if (Traced)
        {
            Series<T>.Add(cars, from, times, ChanceWeightedCars, Row(choice), steps);
        }
    }

    /// <summary>Makes room for working out the logsums.</summary>
    public void StartChoosing(int choices)
    {
        if (Logsum.Length < Row(choices))
        {
            (Logsum, StopChance, _ownCars, ChanceWeightedCars, Cars) = ([], [], [], [], []);
            MemoryLimit.Require(
                3 * 8 * 1.25 * choices * steps, "Following drivers through so many open sites",
                "Raise method.step_min, or use fewer sites: merge those that stand within a few km of one another.");
            int size = Row(choices + (choices / 4));
            (Logsum, StopChance, ChanceWeightedCars) = (new double[size], new double[size], new double[size]);
            Outcomes = new (double, double, double)[size / steps];
        }

        Logsum.AsSpan(Row(OnwardDrive.Nowhere), steps).Fill(1e30);
        Logsum.AsSpan(Row(OnwardDrive.Exit), steps).Clear();
    }

    /// <summary>
    /// Empties the rows of cars. Only a choice of routes still needs the logsums; otherwise the cars take their place, which
    /// is already in the processor's cache.
    /// </summary>
    public void StartLoading(int choices, bool keepLogsums, bool traced)
    {
        _ownCars = keepLogsums && _ownCars.Length == 0 ? new double[Logsum.Length] : _ownCars;
        (Cars, Traced) = (keepLogsums ? _ownCars : Logsum, traced);
        Array.Clear(Cars, 0, Row(choices));
        Array.Clear(ChanceWeightedCars, 0, traced ? Row(choices) : 0);
    }
}
