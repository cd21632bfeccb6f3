using System.Reflection;

namespace Layby.Files.Binding;

/// <summary>One key, as used for binding, suggestions, the list of defaults and the schema.</summary>
internal sealed record KeyDefinition(string Name, ValueKind Kind, string Description, PropertyInfo? Property)
{
    public bool IsRequired { get; init; }

    /// <summary>Its default, in words; null if it has none.</summary>
    public string? Default { get; init; }

    /// <summary>Whether its default only leaves a feature off, and so is not listed among those used.</summary>
    public bool IsFeatureSwitch { get; init; }

    /// <summary>Whether most tables omit it, so that a similar heading is not reported as a misspelling.</summary>
    public bool IsRare { get; init; }

    /// <summary>Whether a dash in a table is an empty cell, as for a position. Otherwise it is zero.</summary>
    public bool DashIsBlank { get; init; }
}
