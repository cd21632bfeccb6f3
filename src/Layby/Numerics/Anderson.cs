using System.Numerics.Tensors;

namespace Layby.Numerics;

/// <summary>
/// Anderson's acceleration of a fixed-point iteration (Walker and Ni, 2011): of the points spanned by the last few
/// iterates, it steps from the one whose step, if the map were linear, would be least.
/// </summary>
internal sealed class Anderson(int memory)
{
    private readonly double[][] _stepChanges = [.. Enumerable.Repeat<double[]>([], memory)];
    private readonly double[][] _targetChanges = [.. Enumerable.Repeat<double[]>([], memory)];
    private readonly double[] _products = new double[memory * memory];
    private readonly double[] _factor = new double[memory * memory];
    private readonly double[] _weights = new double[memory];
    private double[] _lastStep = [];
    private double[] _lastTarget = [];
    private int _seen;

    public void Reset() => _seen = 0;

    /// <summary>Moves <paramref name="x"/> on, given the step that plain iteration would take from it.</summary>
    public void Advance(Span<double> x, ReadOnlySpan<double> step)
    {
        int n = x.Length, count = Math.Min(_seen, memory);
        TensorPrimitives.Add(x, step, x);
        if (_seen > 0)
        {
            int slot = (_seen - 1) % memory;
            TensorPrimitives.Subtract(step, _lastStep.AsSpan(0, n), Sized(ref _stepChanges[slot], n));
            TensorPrimitives.Subtract(x, _lastTarget.AsSpan(0, n), Sized(ref _targetChanges[slot], n));
            for (int i = 0; i < count; i++)
            {
                _products[(slot * memory) + i] = _products[(i * memory) + slot] =
                    TensorPrimitives.Dot(_stepChanges[slot].AsSpan(0, n), _stepChanges[i].AsSpan(0, n));
                _weights[i] = TensorPrimitives.Dot(step, _stepChanges[i].AsSpan(0, n));
            }
        }

        step.CopyTo(Sized(ref _lastStep, n));
        x.CopyTo(Sized(ref _lastTarget, n));
        _seen++;
        SolveWeights(count);
        for (int i = 0; i < count; i++)
        {
            TensorPrimitives.MultiplyAdd(_targetChanges[i].AsSpan(0, n), -_weights[i], x, x);
        }
    }

    private static Span<double> Sized(ref double[] buffer, int length) =>
        (buffer = buffer.Length < length ? new double[length] : buffer).AsSpan(0, length);

    /// <summary>
    /// Cholesky's method, in place since this runs in every iteration. A small ridge copes with dependent steps.
    /// </summary>
    private void SolveWeights(int count)
    {
        double[] l = _factor, w = _weights;
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double sum = _products[(i * memory) + j] * (i == j ? 1 + 1e-7 : 1);
                for (int k = 0; k < j; k++)
                {
                    sum -= l[(i * memory) + k] * l[(j * memory) + k];
                }

                l[(i * memory) + j] = i == j ? Math.Sqrt(Math.Max(sum, 1e-200)) : sum / l[(j * memory) + j];
                w[i] = i == j ? w[i] / l[(i * memory) + i] : w[i] - (l[(i * memory) + j] * w[j]);
            }
        }

        for (int i = count - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < count; j++)
            {
                w[i] -= l[(j * memory) + i] * w[j];
            }

            w[i] /= l[(i * memory) + i];
        }
    }
}
