using System.Runtime.CompilerServices;
using Layby.Fluid.Queues;
using Layby.Numerics;
using Layby.Simulation.Statistics;

namespace Layby.Simulation.Sites;

/// <summary>One site, car by car: its first-come queue, and the cars spilled onto the carriageway.</summary>
internal abstract class SimulatedSite(SiteEquipment site, SiteLog log)
{
    /// <summary>When something next happens, unless a car comes first; infinite if nothing will.</summary>
    public abstract double NextMin { get; }

    public abstract bool IsFull { get; }

    /// <summary>The wait that a roadside sign would show. It can count cars, but cannot know when each will finish.</summary>
    public abstract double SignMin { get; }

    /// <summary>What sharing the grid now adds to a mean charge.</summary>
    public virtual double SlowMin => 0;

    protected SiteEquipment Site { get; } = site;

    protected SiteLog Log { get; } = log;

    protected Queue<SiteVisit> Waiting { get; } = new();

    protected Queue<SiteVisit> Spilled { get; } = new();

    protected double GiveUpMin { get; private set; } = double.PositiveInfinity;

    /// <summary>
    /// Whether a driver who comes now finds a bay, would have to wait, and is one of those who would rather not.
    /// </summary>
    public bool PutsOff(RandomStream random) =>
        Site.DriveOnShare > 0 && !IsFull && SignMin > 0 && random.Uniform() < Site.DriveOnShare;

    /// <summary>Returns false if the car finds no bay.</summary>
    public abstract bool Arrive(in SiteVisit visit);

    /// <summary>Moves on to <see cref="NextMin"/>, and gives the car that leaves then, if any.</summary>
    public abstract DepartingCar Step();

    /// <summary>Keeps a refused car on the carriageway, until a bay frees or it gives up.</summary>
    public void Spill(in SiteVisit visit)
    {
        Spilled.Enqueue(visit);
        GiveUpMin = Spilled.Peek().ArrivedMin + Site.SpillMin;
    }

    protected SiteVisit Unspill()
    {
        SiteVisit first = Spilled.Dequeue();
        GiveUpMin = Spilled.TryPeek(out SiteVisit next) ? next.ArrivedMin + Site.SpillMin : double.PositiveInfinity;
        return first;
    }

    protected DepartingCar GiveUp(double nowMin)
    {
        SiteVisit lost = Unspill();
        Log.GaveUp(lost, Site.SpillMin);
        return new DepartingCar(lost.Car, nowMin, Site.SpillMin, Charged: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected DepartingCar Charged(in ChargingSession ended, double nowMin)
    {
        Log.Charged(ended, nowMin);
        return new DepartingCar(ended.Visit.Car, nowMin, ended.StartMin - ended.Visit.ArrivedMin, Charged: true);
    }
}
