namespace Layby.Cli.Lifetime;

/// <summary>What the process tells its caller. Scripts rely on these numbers.</summary>
internal enum ExitCode
{
    Done = 0,
    Bug = 1,
    BadInput = 2,
    NoPlanWithinLimits = 3,

    /// <summary>As a shell reports a process that Ctrl-C has ended.</summary>
    Interrupted = 130,
}
