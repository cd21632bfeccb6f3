using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;
using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Files.Binding;

/// <summary>A set of keys that fills one record.</summary>
internal abstract class KeySection(Func<object> create) : ValueKind
{
    private readonly List<KeyDefinition> keys = [];
    private readonly Dictionary<string, KeyDefinition> byName = [];

    public IReadOnlyList<KeyDefinition> Keys => keys;

    public override string Expected => $"keys and their values ({Spelling.List(keys.Select(key => key.Name))})";

    public override object Placeholder
    {
        get
        {
            object record = create();
            keys.ForEach(key => key.Property?.SetValue(record, key.Kind.Placeholder));
            return record;
        }
    }

    public KeyDefinition? this[string name] => byName.GetValueOrDefault(name);

    /// <summary>Transforms the section after its tables are read.</summary>
    protected Func<MappingNode, ReadContext, MappingNode>? Transform { get; set; }

    public static string Join(string parent, string name) => parent.Length == 0 ? name : $"{parent}.{name}";

    public override InputNode Expand(InputNode node, string key, ReadContext context)
    {
        // In the order of the keys, not of the file: the road's ids must be known before the demand is read.
        foreach (KeyDefinition child in keys)
        {
            if (node is MappingNode map && map.Entries.FirstOrDefault(entry => entry.Name == child.Name) is { } entry)
            {
                node = map.With(entry with { Value = child.Kind.Expand(entry.Value, Join(key, child.Name), context) });
            }
        }

        return node is MappingNode expanded && Transform is not null ? Transform(expanded, context) : node;
    }

    protected void Add(KeyDefinition key)
    {
        keys.Add(key);
        byName.Add(key.Name, key);
    }

    protected override object? Read(InputNode node, string key, ReadContext context)
    {
        if (node is not MappingNode map)
        {
            return null;
        }

        map = WithoutUnknownKeys(map, key, context);
        object record = create();
        foreach (KeyDefinition child in keys)
        {
            // Long tables leave most of their optional columns out.
            if (child is { IsRequired: false, Default: null, Kind: not KeySection } && map[child.Name] is null)
            {
                continue;
            }

            if (Value(map, child, Join(key, child.Name), context) is { } value)
            {
                child.Property?.SetValue(record, value);
            }
        }

        return record;
    }

    /// <summary>Null keeps the record's own default.</summary>
    private static object? Value(MappingNode map, KeyDefinition key, string path, ReadContext context)
    {
        InputNode? node = map[key.Name];
        bool given = node is not (null or BlankNode);
        if (key is { Default: { } text, IsFeatureSwitch: false })
        {
            context.Defaults.Count(path, text, used: !given);
        }

        if (given)
        {
            return key.Kind.Bind(node!, path, context);
        }

        if (key.IsRequired)
        {
            string state = node is null ? "missing" : "empty";
            context.AddError(
                path,
                (node ?? map).Location,
                $"{FaultList.Label(path)} is {state}.",
                $"Give {key.Kind.Expected}. ({key.Description})");
            return key.Kind.Placeholder;
        }

        return key is { Kind: KeySection, Default: null, Property: not null }
            ? key.Kind.Bind(new MappingNode(map.Location, []), path, context)
            : null;
    }

    /// <summary>Reports unknown keys. The key that was probably intended is not also reported as missing.</summary>
    private MappingNode WithoutUnknownKeys(MappingNode map, string path, ReadContext context)
    {
        if (map.Entries.All(entry => byName.ContainsKey(entry.Name)))
        {
            return map;
        }

        MappingNode known = map with { Entries = [.. map.Entries.Where(entry => this[entry.Name] is not null)] };
        string? previous = null;
        foreach (MappingEntry entry in map.Entries)
        {
            if (this[entry.Name] is not null)
            {
                previous = entry.Name;
                continue;
            }

            (string cause, string remedy, string? intended) = Explain(entry, path, previous);
            context.AddError(Join(path, entry.Name), entry.Location, cause, remedy);
            if (intended is not null && (known[intended] is null || YamlTreeParser.IsDigitGroup(entry.Name)))
            {
                known = known.With(new MappingEntry(intended, entry.Location, new ErrorNode(entry.Location)));
            }
        }

        return known;
    }

    private (string Cause, string Remedy, string? Intended) Explain(MappingEntry entry, string path, string? previous)
    {
        if (entry.Value is BlankNode && previous is not null && YamlTreeParser.IsDigitGroup(entry.Name))
        {
            return (
                $"A comma splits the number given for {FaultList.Label(Join(path, previous))}.",
                "Write it with a point for decimals and no thousands separators.",
                previous);
        }

        string cause = $"{Spelling.Quote(entry.Name)} is not a key{(path.Length == 0 ? "" : $" of {path}")}.";
        if (entry.Name.Split(':') is [var name, _, ..] && this[name] is not null)
        {
            return (cause, "Put a space after the colon.", name);
        }

        string[] names = [.. keys.Select(key => key.Name)];
        string typed = InputText.Normalise(entry.Name);
        double? value = entry.Value is ScalarNode scalar ? NumberKind.Parse(scalar.Text) : null;
        return (cause, UnitAdvice.Suggest(typed, names, value), UnitAdvice.Intended(typed, names));
    }
}

/// <summary>Declares a record's keys. Their types and defaults are those of its properties.</summary>
internal sealed class KeySection<T>(Func<T> create) : KeySection(create)
    where T : class
{
    public KeySection<T> Required<TValue>(
        string name, Expression<Func<T, TValue>> property, string description, ValueKind? kind = null, bool dashIsBlank = false)
    {
        Add(Describe(name, property, description, kind) with { IsRequired = true, DashIsBlank = dashIsBlank });
        return this;
    }

    /// <summary><paramref name="otherwise"/> describes the default of a property that is null by default.</summary>
    public KeySection<T> Optional<TValue>(
        string name, Expression<Func<T, TValue>> property, string description,
        ValueKind? kind = null, string? otherwise = null) =>
        WithDefault(Describe(name, property, description, kind), otherwise);

    /// <summary>An optional key whose default leaves a feature off.</summary>
    public KeySection<T> OptionalFeature<TValue>(
        string name, Expression<Func<T, TValue>> property, string description,
        ValueKind? kind = null, string? otherwise = null) =>
        WithDefault(Describe(name, property, description, kind) with { IsFeatureSwitch = true }, otherwise);

    /// <summary>An optional column that most tables lack.</summary>
    public KeySection<T> RareColumn<TValue>(string name, Expression<Func<T, TValue>> property, string description) =>
        WithDefault(Describe(name, property, description, null) with { IsRare = true }, null);

    /// <summary>For keys that are declared in a loop.</summary>
    public void Property(string name, PropertyInfo property, string description, bool required)
    {
        KeyDefinition key = Describe(name, property, description, null);
        if (required)
        {
            Add(key with { IsRequired = true });
        }
        else
        {
            WithDefault(key, null);
        }
    }

    private KeySection<T> WithDefault(KeyDefinition key, string? otherwise)
    {
        object? value = key.Property!.GetValue(create());
        string? text = value switch
        {
            int number => Spelling.Number(number),
            double number => Spelling.Number(number),
            bool flag => flag ? "true" : "false",
            Enum choice => JsonNamingPolicy.SnakeCaseLower.ConvertName(choice.ToString()),
            _ => otherwise,
        };
        Add(key with { Default = text, DashIsBlank = value is null });
        return this;
    }

    public KeySection<T> AfterExpand(Func<MappingNode, ReadContext, MappingNode> transform)
    {
        Transform = transform;
        return this;
    }

    /// <summary>A key that is not bound to a property.</summary>
    public KeySection<T> Unbound(string name, ValueKind kind, string description)
    {
        Add(new KeyDefinition(name, kind, description, null));
        return this;
    }

    private static KeyDefinition Describe(string name, LambdaExpression property, string description, ValueKind? kind) =>
        Describe(name, (PropertyInfo)((MemberExpression)property.Body).Member, description, kind);

    private static KeyDefinition Describe(string name, PropertyInfo property, string description, ValueKind? kind)
    {
        Type type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        kind ??= type.IsEnum
            ? new EnumKind(type)
            : type == typeof(bool) ? new BooleanKind()
            : type == typeof(string) ? new TextKind()
            : new NumberKind(type == typeof(int)) { Quantity = QuantityParser.QuantityOf(name) };
        return new KeyDefinition(name, kind, description, property);
    }
}
