namespace Layby.Drivers;

/// <summary>Working space for one tree at a time: a row for each choice, and a column for each time step.</summary>
internal sealed class TreeSheet(int steps)
{
    public int Steps => steps;

    /// <summary>The logsum cost of the rest of the trip, in logit units.</summary>
    public double[] Cost { get; private set; } = [];

    /// <summary>The chance of stopping.</summary>
    public double[] Stops { get; private set; } = [];

    /// <summary>Cars that face the choice.</summary>
    public double[] Cars { get; private set; } = [];

    /// <summary>Those cars, each weighted by the chance that it had of getting here; see <see cref="SiteVisits.Sensitivity"/>.</summary>
    public double[] Likely { get; private set; } = [];

    /// <summary>Where a choice's row starts. The first two rows stand for nowhere to go, and for leaving the road.</summary>
    public int Row(int choice) => (choice - Onward.Nowhere) * steps;

    public void Reset(int choices)
    {
        if (Cost.Length < Row(choices))
        {
            int size = Row(choices + (choices / 4));
            (Cost, Stops, Cars, Likely) = (new double[size], new double[size], new double[size], new double[size]);
            Cost.AsSpan(Row(Onward.Nowhere), steps).Fill(1e30);
        }

        Array.Clear(Cars, 0, Row(choices));
        Array.Clear(Likely, 0, Row(choices));
    }
}
