using Spectre.Console;

namespace Layby.Cli.Display;

/// <summary>Styles by meaning. None carries anything that the words do not, so nothing is lost without colour.</summary>
internal static class Palette
{
    public static readonly Style Strong = new(decoration: Decoration.Bold);
    public static readonly Style Quiet = new(decoration: Decoration.Dim);
    public static readonly Style Good = new(Color.Green, decoration: Decoration.Bold);
    public static readonly Style Caution = new(Color.Olive, decoration: Decoration.Bold);
    public static readonly Style Bad = new(Color.Red, decoration: Decoration.Bold);

    /// <summary>The colour of a verdict.</summary>
    public static Style Of(bool feasible, bool unqualified) => !feasible ? Bad : unqualified ? Good : Caution;
}
