using Layby.Files.Documents;
using Layby.Numerics;

namespace Layby.Files.Tables.Layouts;

/// <summary>Detects hours that are numbered 1 to 24, by their ends, instead of 0 to 23.</summary>
internal static class HourEnding
{
    public static bool IsUsed(IReadOnlyCollection<int?> hours) => hours.Contains(Day.Hours) && !hours.Contains(0);

    public static Fault Warning(SourceLocation location) => location.Fault(
        "The hours run to 24, so each is read as the hour that ends then.", "If that is wrong, number them from 0 to 23.");
}
