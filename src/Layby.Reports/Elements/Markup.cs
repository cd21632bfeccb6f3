using System.Globalization;
using System.Net;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;

namespace Layby.Reports.Elements;

/// <summary>
/// HTML, written as an interpolated string. Only its literal parts are markup: every string put into it is escaped,
/// and there is no other way in, so a user's text stays text.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength + (8 * formattedCount));

    public static Markup Nothing => new(0, 0);

    /// <summary>Makes an interpolated string markup where the compiler would otherwise make it a string.</summary>
    public static Markup Html(Markup markup) => markup;

    /// <summary>One of the files built into this assembly.</summary>
    public static Markup Asset(string name) => Asset(typeof(Markup).Assembly, name);

    public static Markup Asset(Assembly assembly, string name)
    {
        using StreamReader reader = new(assembly.GetManifestResourceStream(name)!);
        Markup asset = Nothing;
        asset.AppendLiteral(reader.ReadToEnd());
        return asset;
    }

    public void AppendLiteral(string literal) => text.Append(literal);

    public void AppendFormatted(string? value) => text.Append(WebUtility.HtmlEncode(value));

    public void AppendFormatted(int value) => text.Append(value.ToString(CultureInfo.InvariantCulture));

    /// <summary>A coordinate, to a tenth of a pixel.</summary>
    public void AppendFormatted(double value) => text.Append(Math.Round(value, 1).ToString(CultureInfo.InvariantCulture));

    public void AppendFormatted(Markup part) => text.Append(part.text);

    public void AppendFormatted(IEnumerable<Markup> parts)
    {
        foreach (Markup part in parts)
        {
            text.Append(part.text);
        }
    }

    public override string ToString() => text.ToString();
}
