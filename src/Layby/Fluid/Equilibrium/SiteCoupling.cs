using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>The cars that move between one <see cref="LinearisedSite{T}"/> and the others as disutilities change.</summary>
internal sealed class SiteCoupling<T>(int steps)
    where T : struct, ISimdVector<T>
{
    // Entries past the count are kept for their arrays.
    private readonly List<(SiteCoupling<T> Other, int LagSteps, double[] Cars)> _links = [];
    private int _linkCount;

    /// <summary>Δu: the change in this site's perceived disutility, repeated so that it can be read at any lag.</summary>
    public double[] DisutilityChangeTwoDays { get; } = new double[2 * steps];

    /// <summary>D: the cars in each step that one more unit of disutility would divert from this site.</summary>
    public double[] Outflow { get; } = new double[steps];

    /// <summary>Σⱼ Dⱼ Δuⱼ: the cars that the other sites' changes divert to it, as of the last <see cref="SumInflow"/>.</summary>
    public double[] Inflow { get; } = new double[steps];

    /// <summary>Cars a day that a unit of disutility would move to or from the site.</summary>
    public double DailyCars { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(double[] disutilityChange)
    {
        (_linkCount, DailyCars) = (0, 0);
        Array.Clear(Outflow);
        Series<T>.RepeatForTwoDays(disutilityChange, 0, DisutilityChangeTwoDays, steps);
    }

    /// <summary>Adds cars that would leave the site for no other.</summary>
    public void AddOutflow(double[] cars) => Series<T>.Add(cars, 0, 1, Outflow, 0, steps);

    /// <summary>Adds cars that would move between this site and another.</summary>
    /// <param name="other">That site.</param>
    /// <param name="lagSteps">How much later they would be there.</param>
    /// <param name="carsTwoDays">The cars.</param>
    /// <param name="from">Where this site's day starts in them.</param>
    /// <param name="share">The share of them that this link carries.</param>
    /// <param name="leak">A further share that leaves this site and reaches no other.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Link(SiteCoupling<T> other, int lagSteps, double[] carsTwoDays, int from, double share, double leak)
    {
        if (_linkCount == _links.Count)
        {
            _links.Add((other, lagSteps, new double[steps]));
        }

        double[] cars = _links[_linkCount].Cars;
        _links[_linkCount++] = (other, lagSteps, cars);
        Array.Clear(cars);
        Series<T>.Add(carsTwoDays, from, share, cars, 0, steps);
        Series<T>.Add(carsTwoDays, from, share * (1 + leak), Outflow, 0, steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumInflow()
    {
        double[] inflow = Inflow;
        Array.Clear(inflow);
        for (int link = 0; link < _linkCount; link++)
        {
            (SiteCoupling<T> other, int lagSteps, double[] cars) = _links[link];
            double[] change = other.DisutilityChangeTwoDays;
            for (int step = 0; step < inflow.Length; step += T.Count)
            {
                T.MulAdd(T.Load(cars, step), T.Load(change, lagSteps + step), T.Load(inflow, step)).Store(inflow, step);
            }
        }
    }
}
