namespace Layby.Files.Text;

internal enum LengthUnit
{
    Km,
    Miles,
    Metres,
    Feet,
}

internal enum SpeedUnit
{
    Kmh,
    Mph,
}

/// <summary>Parses and converts units of length and speed.</summary>
internal static class RoadUnits
{
    private const double KmPerMile = 1.609344;

    public static double Km(LengthUnit unit) => unit switch
    {
        LengthUnit.Miles => KmPerMile,
        LengthUnit.Metres => 0.001,
        LengthUnit.Feet => 0.0003048,
        _ => 1,
    };

    public static double Kmh(SpeedUnit unit) => unit == SpeedUnit.Mph ? KmPerMile : 1;

    public static LengthUnit? ParseLength(string word) => word.Trim().ToUpperInvariant() switch
    {
        "KM" or "KMS" or "KILOMETRE" or "KILOMETRES" or "KILOMETER" or "KILOMETERS" => LengthUnit.Km,
        "MI" or "MILE" or "MILES" or "MILEPOST" or "MILEPOINT" or "POSTMILE" => LengthUnit.Miles,
        "M" or "METRE" or "METRES" or "METER" or "METERS" => LengthUnit.Metres,
        "FT" or "FOOT" or "FEET" => LengthUnit.Feet,
        _ => null,
    };

    public static SpeedUnit? ParseSpeed(string word) => word.Trim().ToUpperInvariant() switch
    {
        "KMH" or "KPH" or "KMPH" or "KM/H" or "KM/HR" => SpeedUnit.Kmh,
        "MPH" or "MI/H" or "MI/HR" => SpeedUnit.Mph,
        _ => null,
    };
}
