using System.Numerics.Tensors;

namespace Layby.Numerics;

/// <summary>
/// Anderson's method is fast near a fixed point, but far from it can sit still where the step is small without being
/// zero. So whenever it stalls, a run of short plain steps takes over, longer and more timid each time.
/// </summary>
internal sealed class GuardedIteration
{
    private readonly Anderson _anderson = new(memory: 24);
    private double _least;
    private int _sinceProgress;
    private int _plainLeft;
    private int _stalls;

    private double Damping => 1 / (1 + (0.15 * _stalls));

    public void Reset()
    {
        _anderson.Reset();
        (_least, _sinceProgress, _plainLeft, _stalls) = (double.PositiveInfinity, 0, 0, 0);
    }

    public void Advance(Span<double> x, Span<double> step)
    {
        double size = TensorPrimitives.Norm<double>(step);
        (_least, _sinceProgress) = size < 0.85 * _least ? (size, 0) : (_least, _sinceProgress + 1);
        if (_plainLeft == 0 && (_sinceProgress > 6 + (3 * _stalls) || size > 3 * _least))
        {
            _plainLeft = 3 + (2 * _stalls++);
        }

        if (_plainLeft > 0)
        {
            _plainLeft--;
            _anderson.Reset();
            (_least, _sinceProgress) = (double.PositiveInfinity, 0);
            TensorPrimitives.MultiplyAdd(step, 0.55 * Damping, x, x);
            return;
        }

        TensorPrimitives.Multiply(step, 0.8 * Damping, step);
        _anderson.Advance(x, step);
    }
}
