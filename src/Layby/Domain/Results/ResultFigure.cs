using System.Collections.Concurrent;
using System.Reflection;

namespace Layby.Domain.Results;

/// <summary>A property that has a <see cref="FigureAttribute"/>, as a record of a result holds it.</summary>
/// <param name="Key">Its path in result.json from that record, by which its confidence interval is kept too.</param>
/// <param name="Declared">Its label, unit and average.</param>
/// <param name="Property">The property.</param>
/// <param name="Part">The property of the record that leads to it; null if it is the record's own.</param>
internal sealed record ResultFigure(string Key, FigureAttribute Declared, PropertyInfo Property, PropertyInfo? Part)
{
    private static readonly ConcurrentDictionary<Type, ResultFigure[]> Known = [];

    public bool IsShare => Declared.Unit == FigureAttribute.Share;

    public bool IsHourly => Property.PropertyType == typeof(IReadOnlyList<double>);

    /// <summary>The terms of a <see cref="Result"/>'s cost, and last their total.</summary>
    public static ResultFigure[] Costs =>
        field ??= [.. Of<Result>().Where(figure => figure.Part?.Name == nameof(Result.CostPerDay))];

    /// <summary>A record's figures and those of its parts, in the order of their declaration.</summary>
    public static ResultFigure[] Of<TRecord>() => Known.GetOrAdd(typeof(TRecord), record =>
    [
        .. from property in record.GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
           let part = IsPart(property) ? property : null
           from inner in part?.PropertyType.GetProperties() ?? [property]
           let declared = Declaring(inner).GetCustomAttribute<FigureAttribute>()
           where declared is not null
           let path = part is null ? "" : $"{JsonNames.Of(part.Name)}."
           select new ResultFigure(path + JsonNames.Of(inner.Name), declared, inner, part),
    ]);

    public static ResultFigure Named<TRecord>(string key) => Of<TRecord>().Single(figure => figure.Key == key);

    /// <summary>Its unit, with the currency in place; empty for money where the scenario names none.</summary>
    public string UnitIn(string currency) =>
        Declared.Unit.Replace(FigureAttribute.Money, currency, StringComparison.Ordinal).Trim();

    /// <summary>Null where the record leaves it out.</summary>
    public double? In(object record) => (double?)Property.GetValue(Holder(record));

    public IReadOnlyList<double>? HourlyIn(object record) => (IReadOnlyList<double>?)Property.GetValue(Holder(record));

    /// <summary>A copy with some figures changed. One that follows from others, such as a total, is skipped.</summary>
    public static TRecord With<TRecord>(TRecord record, IEnumerable<(ResultFigure Figure, object? Value)> changes)
        where TRecord : class
    {
        TRecord copy = Copy(record);
        foreach ((ResultFigure figure, object? value) in changes.Where(change => change.Figure.Property.CanWrite))
        {
            figure.Part?.SetValue(copy, Copy(figure.Holder(copy)));
            figure.Property.SetValue(figure.Holder(copy), value);
        }

        return copy;
    }

    private static PropertyInfo Declaring(PropertyInfo property) =>
        property.IsDefined(typeof(SiteFigureAttribute)) ? typeof(SiteResult).GetProperty(property.Name)! : property;

    /// <summary>A part is always there, unlike a baseline, which is a result of its own.</summary>
    private static bool IsPart(PropertyInfo property) => property.PropertyType.Assembly == typeof(Result).Assembly
        && new NullabilityInfoContext().Create(property).ReadState == NullabilityState.NotNull;

    // What "with { }" calls, which C# offers only where the record's type is known.
    private static T Copy<T>(T record)
        where T : class => (T)record.GetType().GetMethod("<Clone>$")!.Invoke(record, null)!;

    private object Holder(object record) => Part?.GetValue(record) ?? record;
}
