using Layby.Formatting;

namespace Layby.Files.Text;

/// <summary>Converts a number to another unit. An inverse conversion divides by the number, as from mi/kWh to kWh/km.</summary>
internal sealed record UnitConversion(double Factor, bool IsInverse = false)
{
    public static UnitConversion None { get; } = new(1);

    /// <summary>What a user must do to the number, as in "divide by 1.609".</summary>
    public string Instruction => IsInverse ? $"divide {Rounded(Factor)} by the number"
        : Factor > 1 ? $"multiply by {Rounded(Factor)}" : $"divide by {Rounded(1 / Factor)}";

    public bool ChangesNothing => !IsInverse && Math.Abs(Factor - 1) < 1e-12;

    public double Apply(double value) => IsInverse ? Factor / value : Factor * value;

    /// <summary>To four figures, or to a whole number where that has more.</summary>
    public static string Rounded(double value) =>
        Spelling.Number(Math.Round(value, (int)Math.Clamp(3 - Math.Floor(Math.Log10(Math.Abs(value))), 0, 15)));
}
