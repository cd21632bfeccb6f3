namespace Layby.Files.Imports;

/// <summary>The starter scenario's values, for what a vehicle class needs and a file may not give. The YAML marks each.</summary>
internal static class VehicleDefaults
{
    public const int BatteryKwh = 60;
    public const int KwhPer100Km = 20;
    public const string Soc = "{mean: 0.6, sd: 0.2}";
}
