using MathNet.Numerics.Distributions;

namespace Layby.Simulation.Trips;

/// <summary>A class's truncated normal charge, sampled by inversion so that any part of it can be drawn alone.</summary>
internal sealed class StartingCharge
{
    private readonly SocDistribution _soc;

    // −1 mirrors a range that lies above the mean, since the distribution function keeps its digits only in the lower tail.
    private readonly double _side;
    private readonly double _atMin, _mass;

    public StartingCharge(SocDistribution soc)
    {
        (_soc, _side) = (soc, soc.Min > soc.Mean ? -1 : 1);
        (_atMin, _mass) = soc.Sd > 0 ? (Cumulative(soc.Min), Cumulative(soc.Max) - Cumulative(soc.Min)) : (0, 0);
    }

    private bool IsConstant => Math.Abs(_mass) < 1e-290;

    public double ShareBelow(double soc) =>
        IsConstant ? (At(0) < soc ? 1 : 0) : Math.Clamp((Cumulative(soc) - _atMin) / _mass, 0, 1);

    /// <summary>The charge below which a given share of cars lie.</summary>
    public double At(double share)
    {
        double sds = IsConstant ? 0 : _side * Normal.InvCDF(0, 1, _atMin + (share * _mass));
        return Math.Clamp(_soc.Mean + (sds * _soc.Sd), _soc.Min, _soc.Max);
    }

    private double Cumulative(double soc) => Normal.CDF(0, 1, _side * (soc - _soc.Mean) / _soc.Sd);
}
