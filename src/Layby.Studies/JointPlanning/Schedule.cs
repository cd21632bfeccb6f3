using Layby.Domain.Plans;

namespace Layby.Studies.JointPlanning;

/// <summary>What a search over several scenarios chooses: a plan for each stage, or one plan for all futures.</summary>
internal sealed class Schedule(params Allocation[] plans) : IEquatable<Schedule>
{
    private readonly int _hash = plans.Aggregate(0, HashCode.Combine);

    public Allocation[] Plans => plans;

    /// <summary>The plan in one stage or future.</summary>
    public Allocation In(int index) => plans[plans.Length == 1 ? 0 : index];

    public int[] Differences(Schedule other) =>
        [.. plans.Zip(other.Plans, (a, b) => a.Differences(b)).SelectMany(sites => sites).Distinct()];

    /// <summary>This schedule, with some sites as another has them.</summary>
    public Schedule With(int[] sites, Schedule other) =>
        new([.. plans.Select((plan, i) => sites.Aggregate(plan, (changed, site) => changed.With(site, other.Plans[i][site])))]);

    public bool Equals(Schedule? other) => other is not null && _hash == other._hash && plans.SequenceEqual(other.Plans);

    public override bool Equals(object? obj) => Equals(obj as Schedule);

    public override int GetHashCode() => _hash;
}
