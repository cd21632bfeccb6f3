using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Layby.Studies.Jobs;

/// <summary>
/// A job's scenario, known by a hash of what it means and not of how it was typed. It is read afresh when it is needed,
/// so that a study's memory does not grow with its jobs.
/// </summary>
internal sealed class JobScenario(Scenario first, Func<Scenario> load)
{
    public static readonly JsonSerializerOptions Json = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public string Hash { get; } = HashOf(Pack(first));

    /// <summary>Half a SHA-256, which is short enough to type and long enough never to collide.</summary>
    public static string HashOf(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes).AsSpan(0, 16));

    public static Scenario Unpack(byte[] packed) => JsonSerializer.Deserialize<Scenario>(packed, Json)!;

    /// <summary>This scenario with a change.</summary>
    public JobScenario With(Func<Scenario, Scenario> change) => new(change(Load()), () => change(Load()));

    public Scenario Load() => Unpack(Packed());

    /// <exception cref="InputException">The files have changed, so that a result would be filed under the wrong name.</exception>
    public byte[] Packed() => Pack(load()) is var packed && HashOf(packed) == Hash
        ? packed
        : throw new InputException(new Fault("", "The scenario's files changed while the study ran.", "Run the study again."));

    /// <summary>Labels change no result, and so are left out.</summary>
    private static byte[] Pack(Scenario scenario) =>
        JsonSerializer.SerializeToUtf8Bytes(scenario with { Name = "", Currency = "" }, Json);
}
