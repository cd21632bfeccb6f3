using System.Collections.Concurrent;
using Layby.Numerics;

namespace Layby.Equilibrium;

/// <summary>Lends each thread a solver, and keeps it for the next plan. Safe to use from several threads.</summary>
internal sealed class Evaluator(Model model, LaneWidth width)
{
    // Not a ConcurrentBag, whose thread-local lists would keep each model alive until a finaliser ran.
    private readonly ConcurrentDictionary<int, ConcurrentStack<PartSolver>> _idle = new();

    public Model Model => model;

    public PartOutcome Solve(Part part, Allocation plan, Care care, PartOutcome? like, CancellationToken cancellation) =>
        With(care.Steps, solver => solver.Solve(part, plan, care, like, cancellation));

    public PartOutcome Unqueued(Part part, Allocation plan, int steps, bool thin = false) =>
        With(steps, solver => solver.Unqueued(part, plan, thin));

    private TResult With<TResult>(int steps, Func<PartSolver, TResult> work)
    {
        ConcurrentStack<PartSolver> idle = _idle.GetOrAdd(steps, _ => []);
        PartSolver solver = idle.TryPop(out PartSolver? spare) ? spare : new PartSolver(model, steps, width);
        TResult result = work(solver);
        idle.Push(solver);
        return result;
    }
}
