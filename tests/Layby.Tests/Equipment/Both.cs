using Layby.Tests.Simulation;

namespace Layby.Tests.Equipment;

/// <summary>Short ways to put one question to either engine.</summary>
internal static class Both
{
    public static Result On(this Scenario s, Engine engine, params SitePlan[] plan) =>
        engine == Engine.Fluid ? s.Evaluate(plan) : s.Replay(320, plan);

    public static Result On(this Scenario s, Engine engine, int chargers) => s.On(engine, s.Plan(chargers));

    /// <summary>The fluid model must give the figure, and the simulation come within its noise.</summary>
    public static void Near(this Engine engine, double expected, double actual, double noise = 0.02) =>
        Paper.Near(expected, actual, engine == Engine.Fluid ? 2e-3 : noise);

    public static Scenario Grid(this Scenario s, double kw) => s.EachSite(site => site with { GridKw = kw });

    public static Scenario Car(this Scenario s, Func<VehicleClass, VehicleClass> change) =>
        s with { Vehicles = [change(s.Vehicles[0])] };

    public static Scenario ByPower(this Scenario s, double plugMin = 0) =>
        s with { Charging = new Charging { Cv = 0, PlugMin = plugMin } };

    /// <summary>The mean minutes at a site, where time costs 30 an hour and there are no detours.</summary>
    public static double StayMin(this Result result) => result.CostPerDay.Time * 2 / result.Sessions;
}
