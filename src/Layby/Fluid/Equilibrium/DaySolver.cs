using Layby.Domain.Plans;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>Lends each thread a solver, and keeps it for the next plan. Safe to use from several threads.</summary>
internal sealed class DaySolver(PreparedDay model, SimdWidth width)
{
    // Not a ConcurrentBag, whose thread-local lists would keep each model alive until a finaliser ran.
    private readonly List<(int Steps, int Thread, PartSolver Solver)> _idle = [];

    public PreparedDay Model => model;

    public UnqueuedDay Daily { get; } = new(model, width);

    public PartOutcome Solve(
        NetworkPart part, Allocation plan, SolverAccuracy accuracy, PartOutcome? like, int? threads,
        CancellationToken cancellation) =>
        With(accuracy.Steps, threads, solver => solver.Solve(part, plan, accuracy, like, cancellation));

    public PartOutcome Unqueued(NetworkPart part, Allocation plan, int steps, bool thin, int? threads) =>
        With(steps, threads, solver => solver.Unqueued(part, plan, thin));

    /// <summary>Lends a solver for one piece of work.</summary>
    public TResult With<TResult>(int steps, int? threads, Func<PartSolver, TResult> work)
    {
        int thread = Environment.CurrentManagedThreadId;
        PartSolver solver = Take(steps, thread) ?? new PartSolver(model, steps, width);
        solver.Threads = threads;
        TResult result = work(solver);
        lock (_idle)
        {
            _idle.Add((steps, thread, solver));
        }

        return result;
    }

    /// <summary>The one that this thread last used, if it is free, since that is in its core's cache.</summary>
    private PartSolver? Take(int steps, int thread)
    {
        lock (_idle)
        {
            int own = _idle.FindLastIndex(idle => (idle.Steps, idle.Thread) == (steps, thread));
            int index = own >= 0 ? own : _idle.FindIndex(idle => idle.Steps == steps);
            if (index < 0)
            {
                return null;
            }

            PartSolver solver = _idle[index].Solver;
            _idle.RemoveAt(index);
            return solver;
        }
    }
}
