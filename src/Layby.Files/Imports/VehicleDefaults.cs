namespace Layby.Files.Imports;

/// <summary>What a class of vehicle needs and a file may not tell: the starter scenario's values. The YAML marks each.</summary>
internal static class VehicleDefaults
{
    public const int BatteryKwh = 60;
    public const int KwhPer100Km = 20;
    public const string Soc = "{mean: 0.6, sd: 0.2}";
}
