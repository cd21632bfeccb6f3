using System.Text;

namespace Layby.Files.Text;

/// <summary>The ids that later tables refer to. They help to detect a file's encoding, its header and its totals.</summary>
internal sealed class KnownIds
{
    private readonly HashSet<string> exact = [];
    private readonly List<string> inOrder = [];

    /// <summary>By id without case, extra spaces or a final .0. The value is null where two ids differ only in these.</summary>
    private readonly Dictionary<string, string?> normalised = new(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> NonAscii => exact.Where(id => !Ascii.IsValid(id));

    /// <summary>In the order of their table.</summary>
    public IReadOnlyList<string> All => inOrder;

    public void Add(string id)
    {
        inOrder.AddRange(exact.Contains(id) ? [] : [id]);
        if (exact.Add(id) && !normalised.TryAdd(InputText.TrimPointZero(InputText.Clean(id)), id))
        {
            normalised[InputText.TrimPointZero(InputText.Clean(id))] = null;
        }
    }

    /// <summary>The id that matches this text, ignoring case, extra spaces and a final .0.</summary>
    public string? Find(string text)
    {
        string unescaped = CsvFormulaEscape.Unescape(text);
        return Match(unescaped) ?? (unescaped == text ? null : Match(text));
    }

    private string? Match(string text)
    {
        if (exact.TryGetValue(text, out string? id))
        {
            return id;
        }

        string clean = InputText.Clean(text);
        return exact.TryGetValue(clean, out id) ? id : normalised.GetValueOrDefault(InputText.TrimPointZero(clean));
    }
}
