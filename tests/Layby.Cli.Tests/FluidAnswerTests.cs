using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

/// <summary>The fluid engine against the events engine, where one queue of like cars that come at random is far out.</summary>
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

    private static JsonNode AssertEnginesAgree(string name)
    {
        (JsonNode fluid, JsonNode events) = (Evaluated(name).Json, Evaluated(name, "--engine", "events", "--days", "4000").Json);

        Assert.Equal(1, (double)fluid["cost_per_day"]["total"] / (double)events["cost_per_day"]["total"], 0.05);
        Assert.Equal(1, (double)fluid["mean_wait_min"] / (double)events["mean_wait_min"], 0.15);
        return fluid;
    }
}
