using System.Numerics.Tensors;

namespace Layby.Numerics;

/// <summary>
/// Anderson's method is fast near a fixed point, but far from it can stall where the step is small without being
/// zero. So whenever it stalls, a run of short plain steps takes over, longer and more damped each time.
/// </summary>
internal sealed class GuardedIteration
{
    private readonly Anderson _anderson = new(memory: 24);
    private double _leastNorm;
    private int _sinceProgress;
    private int _plainLeft;
    private int _stalls;

    private double Damping => 1 / (1 + (0.15 * _stalls));

    public void Reset()
    {
        _anderson.Reset();
        (_leastNorm, _sinceProgress, _plainLeft, _stalls) = (double.PositiveInfinity, 0, 0, 0);
    }

    public void Advance(Span<double> x, Span<double> step)
    {
        double norm = TensorPrimitives.Norm<double>(step);
        (_leastNorm, _sinceProgress) = norm < 0.85 * _leastNorm ? (norm, 0) : (_leastNorm, _sinceProgress + 1);
        if (_plainLeft == 0 && (_sinceProgress > 6 + (3 * _stalls) || norm > 3 * _leastNorm))
        {
            _plainLeft = 3 + (2 * _stalls++);
        }

        if (_plainLeft > 0)
        {
            _plainLeft--;
            _anderson.Reset();
            (_leastNorm, _sinceProgress) = (double.PositiveInfinity, 0);
            TensorPrimitives.MultiplyAdd(step, 0.55 * Damping, x, x);
            return;
        }

        TensorPrimitives.Multiply(step, 0.8 * Damping, step);
        _anderson.Advance(x, step);
    }
}
