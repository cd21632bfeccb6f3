using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>
/// Means over a chain's states in one time step. A wait counts as 0 for the arrivals that it does not apply to.
/// <c>Cars</c> is <see cref="ChainColumns.WeightedCars"/>, and a name that ends in it is the mean of a product with it.
/// </summary>
internal readonly record struct ChainMoments<T>(
    T Cars, T CarsSquared,
    T Full, T FullTimesCars,
    T WaitMin, T WaitMinTimesCars,
    T Busy, T BusyTimesCars,
    T Finishes, T FinishesTimesCars,
    T SpillAdmits, T SpillAdmitsTimesCars,
    T SpillWaitMin,
    T Queues, T QueuesTimesCars)
    where T : struct, ISimdVector<T>;
