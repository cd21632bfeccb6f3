using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Simulation.Statistics;

/// <summary>Writes down what happens to the counted cars at one site in one block, by their time of arrival.</summary>
/// <param name="limit">The waiting standard, if there is one.</param>
/// <param name="priceByMinute">What drivers pay for a kWh, if anything.</param>
internal sealed class SiteLog(WaitLimit? limit, double[]? priceByMinute = null)
{
    private readonly double _limitMin = limit?.Minutes ?? double.PositiveInfinity;

    public SiteCounts Counts { get; } = new();

    public SiteProfile Profile { get; } = new();

    /// <summary>Whether <see cref="Drew"/> covers the fixed chargers. If not, each busy one draws the mean.</summary>
    public bool MetersChargers { get; set; }

    /// <summary>Whether today is one of the block's own days.</summary>
    public bool Metering { get; set; }

    public void Drew(double fromMin, double toMin, double kw)
    {
        if (Metering && kw > 0)
        {
            Profile.MeteredKw.Add(fromMin, toMin, kw);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrived(in SiteVisit visit, bool refused)
    {
        if (visit.Counted)
        {
            int slot = DayCurve.Slot(visit.ArrivedMin);
            ref HourCounts hour = ref Counts.Hours[slot / DayCurve.SlotsPerHour];
            hour.Arrivals++;
            hour.Refused += refused ? 1 : 0;
            Profile.Arrived(slot, refused);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charged(in ChargingSession session, double endMin)
    {
        if (!session.Visit.Counted)
        {
            return;
        }

        int arrived = DayCurve.Slot(session.Visit.ArrivedMin) / DayCurve.SlotsPerHour;
        ref HourCounts hour = ref Counts.Hours[arrived];
        double waitMin = session.StartMin - session.Visit.ArrivedMin;
        hour.Sessions++;
        if (waitMin > 0)
        {
            hour.WaitedMin += waitMin;
            hour.Over15Min += waitMin > 15 ? 1 : 0;
            hour.OverLimit += waitMin > _limitMin ? 1 : 0;
            Profile.HourlyWaits[arrived].Add(waitMin);
        }

        Counts.EnergyKwh += session.Visit.EnergyKwh;
        Counts.ChargedMin += endMin - session.StartMin;
        if (priceByMinute is not null)
        {
            Counts.Revenue += session.Visit.EnergyKwh * priceByMinute[(long)session.Visit.ArrivedMin % Day.Minutes];
        }

        if (session.OnMobile)
        {
            Counts.MobileKwh += session.Visit.EnergyKwh;
            Counts.MobileMin += endMin - session.StartMin;
            Profile.MobileWorking.Add(session.StartMin, endMin, 1);
        }
        else if (!MetersChargers)
        {
            Profile.Busy.Add(session.StartMin, endMin, 1);
        }
    }

    public void DroveOn(in SiteVisit visit)
    {
        Arrived(visit, refused: false);
        Counts.Hours[DayCurve.Slot(visit.ArrivedMin) / DayCurve.SlotsPerHour].DroveOn += visit.Counted ? 1 : 0;
    }

    public void CalledOut(in SiteVisit served) => Counts.CallOuts += served.Counted ? 1 : 0;

    public void GaveUp(in SiteVisit visit, double afterMin) => Counts.GaveUpMin += visit.Counted ? afterMin : 0;
}
