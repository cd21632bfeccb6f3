using System.Runtime.CompilerServices;

namespace Layby.Events;

/// <summary>Writes down what happens to the counted cars at one site in one block, by their time of arrival.</summary>
/// <param name="limit">The waiting standard, if there is one.</param>
internal sealed class SiteLog(WaitLimit? limit)
{
    private readonly double _limitMin = limit?.Minutes ?? double.PositiveInfinity;

    public SiteCounts Counts { get; } = new();

    public SiteProfile Profile { get; } = new();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrived(in Visit visit, bool refused)
    {
        if (visit.Counted)
        {
            int slot = SiteProfile.Slot(visit.ArrivedMin);
            ref HourCounts hour = ref Counts.Hours[slot / SiteProfile.SlotsPerHour];
            hour.Arrivals++;
            hour.Refused += refused ? 1 : 0;
            Profile.Arrived(slot, refused);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charged(in Session session, double endMin)
    {
        if (!session.Visit.Counted)
        {
            return;
        }

        int arrived = SiteProfile.Slot(session.Visit.ArrivedMin) / SiteProfile.SlotsPerHour;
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
        if (session.OnMobile)
        {
            Counts.MobileKwh += session.Visit.EnergyKwh;
            Counts.MobileMin += endMin - session.StartMin;
        }
        else
        {
            Profile.HeldCharger(session.StartMin, endMin);
        }
    }

    public void CalledOut(in Visit served) => Counts.CallOuts += served.Counted ? 1 : 0;

    public void GaveUp(in Visit visit, double afterMin) => Counts.GaveUpMin += visit.Counted ? afterMin : 0;
}
