using System.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>
/// The states of a two-class chain, in one array with a row for each number of heavy cars and level of mobile stock.
/// Its charges are exponential. To make up for that, each car is sent as <see cref="PiecesPerCar"/> cars that are so many times
/// shorter, and that share one waiting bay, as in Whitt's scaling of the waiting room of G/GI/n/m.
/// See docs/model.md, "Light and heavy charges".
/// </summary>
/// <param name="PiecesPerCar">About 2 / (1 + cv²), where the cv is that within the classes.</param>
/// <param name="MostCars">The most pieces present.</param>
/// <param name="Levels">Of the <see cref="TwoClassStock"/>; 1 where units never run flat.</param>
internal readonly record struct TwoClassLayout(double PiecesPerCar, int MostCars, int Levels)
{
    // Bounds the memory. Only a line of spilled cars some hours long can reach it.
    private const int LongestLine = 400;

    private const int StockLevels = 6;

    /// <summary>Empty states stand between the rows and around them, so that every state has all its neighbours.</summary>
    public int LevelStride => MostCars + 2;

    public int HeavyStride => Levels * LevelStride;

    public int Size => At(0, MostCars + 2) + Vector<double>.Count;

    public static TwoClassLayout Of(QueueChain chain)
    {
        SiteEquipment site = chain.Site;
        ChargeClasses classes = site.Classes!;
        FittedConstants fitted = FittedConstants.Current;
        double byEnergy = site.EnergyWeight();
        double SizeSquared(ChargeClass c) => Math.Pow(double.Lerp(c.Min / site.ChargeMin, c.Kwh / site.EnergyKwh, byEnergy), 2);
        double Spread(ChargeClass c) => (1 + (classes.Cv * classes.Cv)) * double.Lerp(c.TimeSpread, c.EnergySpread, byEnergy);

        // Each class counts for what it adds to the variance of the work that comes.
        double heavyPart = classes.HeavyShare * SizeSquared(classes.Heavy) / classes.Mean(SizeSquared);
        double cv = Math.Sqrt(double.Lerp(Spread(classes.Light), Spread(classes.Heavy), heavyPart) - 1);
        double heavyUnits = site.Supply!.BatteryKwh is null || site.Fixed == 0 ? site.Units : site.Fixed;
        heavyUnits = Math.Max(1, Math.Min(heavyUnits, site.Power.ConnectionKw / classes.Heavy.Kw));
        double bays = Math.Max(1, site.WaitingBays + ((site.Units - heavyUnits) / 2));
        double heavyBays = bays / Math.Sqrt(SizeSquared(classes.Heavy) * heavyUnits);
        double oneClassPieces = GammaCorrection.PiecesPerCar(site.Units, site.WaitingBays, cv);
        double heavyPieces = 1 + ((oneClassPieces - 1) * heavyBays / (heavyBays + fitted.HalfEffectBays));
        double pieces = double.Lerp(oneClassPieces, heavyPieces, heavyPart);
        pieces = double.Lerp(pieces, 1, byEnergy * fitted.GridSharingLoss);
        int line = (int)Math.Ceiling(Math.Min(Math.Max(1, pieces) * (chain.States.Length - 1 - site.Fixed), LongestLine));
        bool runsFlat = site.Mobile > 0 && site.Supply.BatteryKwh is not null;
        return new TwoClassLayout(pieces, site.Fixed + line, runsFlat ? StockLevels : 1);
    }

    public int At(int light, int heavy, int level = 0) => ((heavy + 1) * HeavyStride) + (level * LevelStride) + light;

    public (int Light, int Heavy, int Level) StateAt(int at) =>
        (at % LevelStride, (at / HeavyStride) - 1, at % HeavyStride / LevelStride);
}
