namespace Layby.Evaluation.Costs;

/// <summary>The daily payment that repays a purchase, with interest, over its life.</summary>
internal static class Annuity
{
    // Below this rate the formula loses more to rounding than leaving interest out does.
    private const double NoInterest = 1e-9;

    public static double PerDay(double price, double discountRate, double lifeYears)
    {
        double presentYears = discountRate < NoInterest ? lifeYears : (1 - Math.Pow(1 + discountRate, -lifeYears)) / discountRate;
        return price / presentYears / 365;
    }
}
