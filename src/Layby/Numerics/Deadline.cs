using System.Diagnostics;

namespace Layby.Numerics;

/// <summary>A moment by which work should end.</summary>
/// <param name="Start">A timestamp of <see cref="Stopwatch"/>.</param>
/// <param name="Seconds">How long after that.</param>
internal readonly record struct Deadline(long Start, double Seconds)
{
    public static Deadline Never => new(0, double.PositiveInfinity);

    /// <summary>Below zero once it has passed.</summary>
    public double SecondsLeft => Seconds - Stopwatch.GetElapsedTime(Start).TotalSeconds;

    public static Deadline In(double seconds) => new(Stopwatch.GetTimestamp(), seconds);

    public Deadline Plus(double seconds) => this with { Seconds = Seconds + seconds };

    /// <summary>The end of the first of some equal parts of the time left.</summary>
    public Deadline Share(int parts) => this == Never ? this : In(SecondsLeft / parts);

    /// <summary>Has a source cancelled when the moment comes.</summary>
    public void Cancel(CancellationTokenSource source)
    {
        double seconds = SecondsLeft;
        if (seconds <= 0)
        {
            // A timer would go off only when the thread pool got round to it.
            source.Cancel();
        }
        else if (seconds < TimeSpan.FromDays(20).TotalSeconds)
        {
            source.CancelAfter(TimeSpan.FromSeconds(seconds));
        }
    }
}
