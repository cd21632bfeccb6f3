namespace Layby.Simulation.Trips;

/// <summary>A trip under way.</summary>
internal struct SimulatedCar
{
    public int Class;

    /// <summary>The site that it is at, or is driving to.</summary>
    public StopNode? Node;

    /// <summary>The car on reaching that site, with all its anxiety so far.</summary>
    public TripProgress At;

    /// <summary>Whether it has turned off for that site, and so reads no more signs before it.</summary>
    public bool TurnedOff;

    public int Refusals;
    public bool HasCharged;
    public bool Counted;
}

/// <summary>The trips under way, by number. Numbers are used again, so that no trip allocates.</summary>
internal sealed class ActiveTrips
{
    private readonly Stack<int> _free = new();
    private SimulatedCar[] _cars = new SimulatedCar[256];
    private int _used;

    public ref SimulatedCar this[int index] => ref _cars[index];

    public int Add(in SimulatedCar car)
    {
        int index = _free.TryPop(out int spare) ? spare : _used++;
        if (index == _cars.Length)
        {
            Array.Resize(ref _cars, 2 * index);
        }

        _cars[index] = car;
        return index;
    }

    public void Remove(int index) => _free.Push(index);
}
