namespace Layby;

/// <summary>The equipment at one site. A plan is a list of these; a site left out keeps what exists.</summary>
/// <param name="Site">The site's id.</param>
/// <param name="Fixed">Fixed chargers, existing ones included.</param>
/// <param name="Mobile">Mobile units.</param>
public sealed record SitePlan(string Site, int Fixed, int Mobile = 0);
