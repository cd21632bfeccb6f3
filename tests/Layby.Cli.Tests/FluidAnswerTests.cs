using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

/// <summary>The fluid model against the simulation, where one queue of like cars that come at random is far out.</summary>
[Trait("Tier", "Slow")]
public sealed class FluidAnswerTests : Answers
{
    [Fact]
    public void Mobile_units_serve_no_truck_that_takes_more_than_they_hold()
    {
        JsonNode fluid = AssertEnginesAgree("mobile-serves-too-big");

        // The 80 cars take 27.8 kWh each.
        Assert.InRange((double)fluid["sites"][0]["mobile_kwh"], 1500, 80 * 27.8);
    }

    [Fact]
    public void One_truck_on_a_small_connection_slows_every_car() => AssertEnginesAgree("mixed-classes-grid-cap");

    [Fact]
    public void Waits_of_mixed_charges_carry_a_warning_in_the_fluid_engine_alone()
    {
        const string Name = "mixed-classes-grid-cap", Warning = "At s1, small and large sessions share";

        Assert.Contains(Warning, Warnings(Evaluated(Name)));
        Assert.Contains(Warning, Warnings(Planned(Name, "--json", "--solver", "proportional")));
        Assert.DoesNotContain("small and large", Warnings(Evaluated(Name, "--engine", "events")));
    }

    [Fact]
    public void Every_fluid_result_under_live_signs_warns_that_waits_are_overstated()
    {
        const string Name = "live-information", Warning = "the fluid model overstates waits";
        Run fluid = Evaluated(Name), events = Evaluated(Name, "--engine", "events");

        Assert.True((double)fluid.Json["mean_wait_min"] > (double)events.Json["mean_wait_min"]);
        Assert.Contains(Warning, Warnings(fluid));
        Assert.Contains(Warning, Warnings(Planned(Name, "--json", "--solver", "proportional")));
        Assert.DoesNotContain(Warning, Warnings(events));
        Assert.DoesNotContain(Warning, Warnings(Evaluated(Name, "--set", "drivers.information=expected")));
    }

    private static string Warnings(Run run) => string.Join("\n", run.Json["warnings"].AsArray().Select(text => (string)text));

    private static JsonNode AssertEnginesAgree(string name)
    {
        (JsonNode fluid, JsonNode events) = (Evaluated(name).Json, Evaluated(name, "--engine", "events", "--days", "4000").Json);

        Assert.Equal(1, (double)fluid["cost_per_day"]["total"] / (double)events["cost_per_day"]["total"], 0.05);
        Assert.Equal(1, (double)fluid["mean_wait_min"] / (double)events["mean_wait_min"], 0.15);
        return fluid;
    }
}
