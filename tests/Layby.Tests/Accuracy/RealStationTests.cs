namespace Layby.Tests.Accuracy;

[Trait("Tier", "Slow")]
public sealed class RealStationTests
{
    [Fact]
    public void Fitted_to_other_sizes_stations_of_eight_points_are_full_as_often_as_was_seen()
    {
        ILookup<bool, FullStation> isEight =
            FullStation.Read(Repository.Shared("cases/fastned")).ToLookup(each => each.Points == 8);

        double driveOnShare = FullStation.Fit(isEight[false]), seen = FullStation.Mean(isEight[true], station => station.Seen);

        Assert.Equal(0.136, seen, 0.002);
        Paper.Near(seen, FullStation.Mean(isEight[true], station => station.Modelled(driveOnShare)), 0.15);
    }
}
