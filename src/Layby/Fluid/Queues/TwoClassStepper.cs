using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Column = Layby.Fluid.Queues.TwoClassChain.Column;

namespace Layby.Fluid.Queues;

/// <summary>Two chains with one more mobile unit in the second, and the share of the way from the first to it.</summary>
internal readonly record struct TwoClassBlend(TwoClassChain Low, TwoClassChain High, double Share)
{
    public double At(Column column, int state) => double.Lerp(Low[column][state], High[column][state], Share);

    public double Sum(Column column, ReadOnlySpan<double> weights)
    {
        double low = TensorPrimitives.Dot(Low[column].AsSpan(0, weights.Length), weights);
        return Share == 0 ? low : double.Lerp(low, TensorPrimitives.Dot(High[column].AsSpan(0, weights.Length), weights), Share);
    }
}

/// <summary>
/// Advances the forward equations of a two-class chain by Euler's method, in substeps so short that no chance falls below zero.
/// </summary>
internal sealed class TwoClassStepper(TwoClassLayout layout)
{
    // The most of a state's chance that may leave it in one substep.
    private const double MostOutflow = 0.9;

    // Rows of more heavy cars are left out until the last one has this much chance.
    private const double LeastChance = 1e-8;

    // Keeps the chances of unvisited states from becoming subnormal numbers, which are slow.
    private const double LeastStateChance = 1e-100;

    private readonly double[] _moreLight = new double[layout.Size], _moreHeavy = new double[layout.Size];
    private readonly double[] _lessLight = new double[layout.Size], _lessHeavy = new double[layout.Size];
    private readonly double[] _rises = new double[layout.Size], _falls = new double[layout.Size];
    private readonly double[] _outflow = new double[layout.Size], _mean = new double[layout.Size];
    private double[] _chances = new double[layout.Size], _next = new double[layout.Size];
    private int _rows = 1, _rowsWithRates;

    /// <summary>The chance of each state now, up to the last row in use.</summary>
    public ReadOnlySpan<double> Chances => _chances.AsSpan(0, layout.At(0, _rows));

    /// <summary>The same, averaged over the last step.</summary>
    public ReadOnlySpan<double> Mean => _mean.AsSpan(0, layout.At(0, _rows));

    /// <summary>Starts from the chances of some other layout, or else from an empty site with a full stock.</summary>
    public void Start(double[] chances, TwoClassLayout from)
    {
        Array.Clear(_chances);
        Array.Clear(_next);
        (_rows, _chances[layout.At(0, 0, layout.Levels - 1)]) = (1, chances.Length == 0 ? 1 : 0);
        for (int at = from.HeavyStride; at < chances.Length; at++)
        {
            (int light, int heavy, int level) = from.StateAt(at);
            heavy = Math.Min(layout.MostCars, heavy);
            (light, level) = (Math.Min(light, layout.MostCars - heavy), Math.Min(level, layout.Levels - 1));
            _chances[layout.At(light, heavy, level)] += chances[at];
            _rows = heavy + 1;
        }
    }

    /// <param name="chain">The site in this step.</param>
    /// <param name="minutes">The time step, times the pieces per car.</param>
    /// <param name="rates">Arrivals a minute.</param>
    /// <param name="shares">The share of them that would spill, and the share that would drive on rather than wait.</param>
    /// <param name="even">The reduction for even arrivals, as a share of the rates of finishing.</param>
    public void Step(
        TwoClassBlend chain, double minutes, (double Light, double Heavy) rates, (double Captive, double Impatient) shares,
        double even)
    {
        double mostFinishes = double.Lerp(chain.Low.MostFinishes, chain.High.MostFinishes, chain.Share);
        double substep = MostOutflow / (1e-9 + rates.Light + rates.Heavy + (mostFinishes * (1 + (2 * Math.Max(0, -even)))));
        Array.Clear(_mean);
        _rowsWithRates = 0;

        // The last substep takes what is left, so that the result does not jump with the number of them.
        for (double left = minutes; left > 0; left -= substep)
        {
            ReadOnlySpan<double> lastRow = _chances.AsSpan(layout.At(0, _rows - 1), layout.HeavyStride);
            _rows += _rows <= layout.MostCars && rates.Heavy > 0 && TensorPrimitives.Sum(lastRow) > LeastChance ? 1 : 0;
            if (_rows > _rowsWithRates)
            {
                SetRates(chain, rates, shares, even);
            }

            Substep(Math.Min(left, substep), minutes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Read(double[] column, int at) => Vector.LoadUnsafe(ref column[0], (nuint)at);

    /// <summary>Covers the new rows, and the one before them, which heavy cars may now leave upwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetRates(
        TwoClassBlend chain, (double Light, double Heavy) rates, (double Captive, double Impatient) shares, double even)
    {
        int first = layout.At(0, Math.Max(0, _rowsWithRates - 1)), lastRow = layout.At(0, _rows - 1), end = layout.At(0, _rows);
        Vector<double> share = new(chain.Share), light = new(rates.Light), heavy = new(rates.Heavy);
        for (int at = first; at < end; at += Vector<double>.Count)
        {
            Vector<double> Blend(Column column) => Vector.Lerp(Read(chain.Low[column], at), Read(chain.High[column], at), share);
            Vector<double> joins =
                Blend(Column.Admits) + (shares.Captive * Blend(Column.Spills)) - (shares.Impatient * Blend(Column.Queues));
            Vector<double> lightEnds = Blend(Column.LightFinishes), heavyEnds = Blend(Column.HeavyFinishes);
            Vector<double> lightReduction = joins * Vector.MinNative(even * lightEnds, light);
            Vector<double> heavyReduction = joins * Vector.MinNative(even * heavyEnds, heavy);
            ((joins * light) - lightReduction).CopyTo(_moreLight, at);
            ((joins * heavy) - heavyReduction).CopyTo(_moreHeavy, at);
            (lightEnds - lightReduction).CopyTo(_lessLight, at);
            (heavyEnds - heavyReduction).CopyTo(_lessHeavy, at);
            Blend(Column.StockRises).CopyTo(_rises, at);
            Blend(Column.StockFalls).CopyTo(_falls, at);
        }

        Array.Clear(_moreHeavy, lastRow, layout.HeavyStride + Vector<double>.Count);
        for (int at = first; at < end; at += Vector<double>.Count)
        {
            Vector<double> cars = Read(_moreLight, at) + Read(_moreHeavy, at) + Read(_lessLight, at) + Read(_lessHeavy, at);
            (cars + Read(_rises, at) + Read(_falls, at)).CopyTo(_outflow, at);
        }

        _rowsWithRates = _rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substep(double minutes, double stepMinutes)
    {
        double[] p = _chances, next = _next, mean = _mean, outflow = _outflow, rises = _rises, falls = _falls;
        double[] moreLight = _moreLight, moreHeavy = _moreHeavy, lessLight = _lessLight, lessHeavy = _lessHeavy;
        Vector<double> length = new(minutes), weight = new(minutes / stepMinutes), leastChance = new(LeastStateChance);
        (int levels, int up, int stride) = (layout.Levels, layout.LevelStride, layout.HeavyStride);
        for (int row = 0; row < _rows * levels; row++)
        {
            // A row's last vector may run into the next row, so the rows' means are summed apart.
            int first = stride + (row * up), last = first + layout.MostCars - (row / levels);
            for (int at = first; at <= last; at += Vector<double>.Count)
            {
                Vector<double> here = Read(p, at);
                Vector<double> inflow = (Read(moreLight, at - 1) * Read(p, at - 1)) + (Read(lessLight, at + 1) * Read(p, at + 1))
                    + (Read(moreHeavy, at - stride) * Read(p, at - stride))
                    + (Read(lessHeavy, at + stride) * Read(p, at + stride));
                if (levels > 1)
                {
                    inflow += (Read(rises, at - up) * Read(p, at - up)) + (Read(falls, at + up) * Read(p, at + up));
                }

                (here + leastChance + (length * (inflow - (Read(outflow, at) * here)))).StoreUnsafe(ref next[0], (nuint)at);
            }
        }

        for (int at = layout.At(0, 0), end = layout.At(0, _rows); at < end; at += Vector<double>.Count)
        {
            (Read(mean, at) + (weight * Read(p, at))).StoreUnsafe(ref mean[0], (nuint)at);
        }

        (_chances, _next) = (next, p);
    }
}
