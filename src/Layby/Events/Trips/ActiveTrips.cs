namespace Layby.Events;

/// <summary>A trip under way.</summary>
internal struct Car
{
    public int Fleet;

    /// <summary>The site that it is at, or is driving to.</summary>
    public Post? Post;

    /// <summary>The car on reaching that site, with all its anxiety so far.</summary>
    public Progress At;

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
    private Car[] _cars = new Car[256];
    private int _used;

    public ref Car this[int index] => ref _cars[index];

    public int Add(in Car car)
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
