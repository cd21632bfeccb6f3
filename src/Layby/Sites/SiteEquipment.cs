namespace Layby.Sites;

/// <summary>What the queue at one site depends on, besides its arrivals.</summary>
/// <param name="Fixed">Fixed chargers.</param>
/// <param name="Mobile">Mobile units.</param>
/// <param name="WaitingBays">Room to wait, besides one bay for each unit.</param>
/// <param name="ChargeMin">The mean time on a charger.</param>
/// <param name="Cv">Its coefficient of variation.</param>
internal readonly record struct SiteEquipment(int Fixed, int Mobile, int WaitingBays, double ChargeMin, double Cv)
{
    /// <summary>A mobile unit is called when more cars than this wait.</summary>
    public int Trigger { get; init; }

    /// <summary>How long a car with nowhere else to go waits on the carriageway; 0 if it leaves.</summary>
    public double SpillMin { get; init; }

    public int Units => Fixed + Mobile;

    public int Room => Units + WaitingBays;
}
