namespace Layby;

/// <summary>Input that Layby cannot use, with every error found in it.</summary>
public sealed class InputException : Exception
{
    internal InputException(params IReadOnlyList<Fault> faults)
        : base(string.Join(Environment.NewLine, faults)) => Faults = faults;

    /// <summary>What is wrong.</summary>
    public IReadOnlyList<Fault> Faults { get; }
}

/// <summary>Something wrong with an input, and the way out.</summary>
public sealed record Fault
{
    internal Fault(string key, string cause, string remedy) => (Key, Cause, Remedy) = (key, cause, remedy);

    /// <summary>The scenario key at fault, such as <c>sites[2].km</c>, counting rows from 0; empty if there is none.</summary>
    public string Key { get; }

    /// <summary>What is wrong, as a sentence.</summary>
    public string Cause { get; }

    /// <summary>What to do about it, as a sentence.</summary>
    public string Remedy { get; }

    /// <summary>The file, where the input came from one.</summary>
    public string? File { get; internal init; }

    /// <summary>The line in that file, counting from 1.</summary>
    public int? Line { get; internal init; }

    /// <summary>The place, the cause and the remedy on one line.</summary>
    public override string ToString()
    {
        string place = File is null ? Key : Line is null ? File : $"{File}:{Line}";
        return place.Length == 0 ? $"{Cause} {Remedy}" : $"{place}: {Cause} {Remedy}";
    }
}
