using MathNet.Numerics.LinearAlgebra;

namespace Layby.Calibration;

/// <summary>The fluid model near some values of the parameters: exact in the level of demand, and linear in the rest.</summary>
/// <param name="Centre">Those values.</param>
/// <param name="Curves">By day type.</param>
/// <param name="Slopes">From <see cref="SessionModel.Slopes"/>.</param>
internal sealed record LocalModel(Vector<double> Centre, IReadOnlyDictionary<int, LevelCurve> Curves, Matrix<double> Slopes)
{
    /// <summary>The row that gives the energy of a session.</summary>
    public int EnergyRow => Slopes.RowCount - 1;

    /// <summary>What the parameters other than the levels add to each row.</summary>
    public Vector<double> Shift(Vector<double> x) => Slopes * (x - Centre);
}
