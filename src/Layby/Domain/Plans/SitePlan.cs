using Layby.Domain.Plans;

namespace Layby;

/// <summary>The equipment at one site. A plan is a list of these; a site left out keeps what exists.</summary>
/// <param name="Site">The site's id.</param>
/// <param name="Fixed">Fixed chargers, existing ones included.</param>
/// <param name="Mobile">Mobile units.</param>
public sealed record SitePlan(string Site, int Fixed, int Mobile = 0)
{
    /// <summary>Connection capacity bought on top of the site's own.</summary>
    public double? ExtraGridKw { get; init; }

    /// <summary>
    /// Mobile units by day type; one left out has <see cref="Mobile"/>, which in a result is the most on any day.
    /// </summary>
    public IReadOnlyDictionary<string, int>? MobileByDay { get; init; }

    /// <summary>Whether it has anything that can charge a car.</summary>
    internal bool IsOpen => Array.Exists(EquipmentTypes.Serving, type => type.In(this) > 0);

    /// <summary>With no day type, the most on any day.</summary>
    internal int MobileOn(string? dayType) =>
        dayType is null ? Mobile : MobileByDay?.GetValueOrDefault(dayType, Mobile) ?? Mobile;
}
