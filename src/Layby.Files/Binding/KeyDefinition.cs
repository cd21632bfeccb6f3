using System.Reflection;

namespace Layby.Files.Binding;

/// <summary>One key: all that binding, suggestions, the list of defaults and the manual's test know of it.</summary>
internal sealed record KeyDefinition(string Name, ValueKind Kind, string Description, PropertyInfo? Property)
{
    public bool IsRequired { get; init; }

    /// <summary>What leaving it out gives, in words; null where that is nothing.</summary>
    public string? Default { get; init; }

    /// <summary>Whether its default only leaves a feature off, and so is not listed among those used.</summary>
    public bool IsFeatureSwitch { get; init; }

    /// <summary>Whether most tables lack it, so that a heading which resembles it is no misspelling.</summary>
    public bool IsRare { get; init; }

    /// <summary>In a table a dash is zero, unless zero would be a claim rather than "none", as for a position.</summary>
    public bool DashIsBlank { get; init; }
}
