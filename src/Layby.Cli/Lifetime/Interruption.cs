using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Layby.Cli.Lifetime;

/// <summary>While it lives, a first Ctrl-C or SIGTERM cancels <see cref="Token"/>, and a second ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    // Wrappers such as timeout(1) signal both the process and its group, so one request can arrive twice.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(400);

    private readonly Lock gate = new();
    private readonly CancellationTokenSource source;
    private readonly PosixSignalRegistration[] registrations;
    private readonly Action onFirst;
    private long? firstAt;
    private bool disposed;

    public Interruption(Action onFirst, CancellationToken outer)
    {
        this.onFirst = onFirst;
        source = CancellationTokenSource.CreateLinkedTokenSource(outer);
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];
    }

    public CancellationToken Token => source.Token;

    /// <summary>Whether a signal came so long ago that work which has not yet stopped should be abandoned.</summary>
    public bool IsOverdue
    {
        get
        {
            lock (gate)
            {
                return firstAt is { } first && Stopwatch.GetElapsedTime(first) > Patience;
            }
        }
    }

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        lock (gate)
        {
            disposed = true;
            source.Dispose();
        }
    }

    private void Handle(PosixSignalContext signal)
    {
        lock (gate)
        {
            if (firstAt is null && !disposed)
            {
                firstAt = Stopwatch.GetTimestamp();
                onFirst();
                source.Cancel();
                signal.Cancel = true;
            }
            else
            {
                signal.Cancel = firstAt is { } first && Stopwatch.GetElapsedTime(first) < Echo;
            }
        }
    }
}
