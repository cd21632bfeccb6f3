using System.Text.Json;
using System.Text.RegularExpressions;

namespace Layby.Domain.Results;

/// <summary>Snake case that also parts a number from the word before it, as in over_15_min_share.</summary>
internal sealed partial class JsonNames : JsonNamingPolicy
{
    public static string Of(string name) => NumberAfterWord().Replace(SnakeCaseLower.ConvertName(name), "_");

    public override string ConvertName(string name) => Of(name);

    [GeneratedRegex("(?<=[a-z]{2})(?=[0-9])")]
    private static partial Regex NumberAfterWord();
}
