using System.Text;

namespace Layby.Files.Text;

/// <summary>The ids that later tables refer to. They help to tell a file's encoding, its header and its totals.</summary>
internal sealed class KnownIds
{
    private readonly HashSet<string> exact = [];
    private readonly List<string> inOrder = [];

    /// <summary>Null where two ids differ only in those ways.</summary>
    private readonly Dictionary<string, string?> loose = new(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> NonAscii => exact.Where(id => !Ascii.IsValid(id));

    /// <summary>In the order of their table.</summary>
    public IReadOnlyList<string> All => inOrder;

    public void Add(string id)
    {
        inOrder.AddRange(exact.Contains(id) ? [] : [id]);
        if (exact.Add(id) && !loose.TryAdd(InputText.TrimPointZero(InputText.Clean(id)), id))
        {
            loose[InputText.TrimPointZero(InputText.Clean(id))] = null;
        }
    }

    /// <summary>The id that this text stands for, whatever its case, stray spaces or closing .0.</summary>
    public string? Find(string text)
    {
        string bare = CsvFormulaEscape.Unescape(text);
        return Match(bare) ?? (bare == text ? null : Match(text));
    }

    private string? Match(string text)
    {
        if (exact.TryGetValue(text, out string? id))
        {
            return id;
        }

        string clean = InputText.Clean(text);
        return exact.TryGetValue(clean, out id) ? id : loose.GetValueOrDefault(InputText.TrimPointZero(clean));
    }
}
