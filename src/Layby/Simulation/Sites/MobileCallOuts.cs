namespace Layby.Simulation.Sites;

/// <summary>A site's mobile units: each stands by until it is called, and works until nobody waits.</summary>
internal sealed class MobileCallOuts(int units, int trigger)
{
    public int Working { get; private set; }

    /// <summary>Calls a unit out, if the queue is long enough and one stands by.</summary>
    public bool Call(int waiting)
    {
        bool called = waiting > trigger && Working < units;
        Working += called ? 1 : 0;
        return called;
    }

    /// <summary>A unit has finished a charge. Says whether it takes the next car, or stands down.</summary>
    public bool CarriesOn(int waiting)
    {
        Working -= waiting > 0 ? 0 : 1;
        return waiting > 0;
    }
}
