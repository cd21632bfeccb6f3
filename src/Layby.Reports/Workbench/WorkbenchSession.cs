using System.Diagnostics;
using Layby.Files;
using Layby.Formatting;
using Layby.Numerics;
using Layby.Reports.Content;
using Layby.Validation;

namespace Layby.Reports.Workbench;

/// <summary>Takes the page's edits, and does the work that they call for in the background. Newer work replaces older.</summary>
internal sealed class WorkbenchSession : IDisposable
{
    private readonly Lock gate = new();
    private readonly int? threads;
    private volatile WorkbenchState state;
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private CancellationTokenSource job = new();
    private Task queue = Task.CompletedTask;
    private Planner planner;

    /// <summary>With an empty plan, it starts from the baseline.</summary>
    public WorkbenchSession(LoadedScenario source, Planner planner, IReadOnlyList<SitePlan> plan, int? threads)
    {
        (this.planner, this.threads) = (planner, threads);
        SitePlan Row(Site site) => plan.FirstOrDefault(row => row.Site == site.Id) ?? new SitePlan(site.Id, site.Existing);

        // Revisions start from the clock, so that a page left open from an earlier run sees that it is out of date.
        state = new WorkbenchState(source, source.Scenario)
        {
            Plan = plan.Count == 0 ? [] : [.. source.Scenario.Sites.Select(Row)],
            Revision = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(),
        };
        lock (gate)
        {
            Evaluate(state);
        }
    }

    public WorkbenchState Now => state;

    /// <summary>The state, as soon as it is no longer at this revision.</summary>
    public async Task<WorkbenchState> After(long revision, CancellationToken cancellation)
    {
        Task next;
        lock (gate)
        {
            next = state.Revision == revision ? changed.Task : Task.CompletedTask;
        }

        await next.WaitAsync(cancellation);
        return state;
    }

    /// <exception cref="InputException">The edit cannot be made, and nothing has changed.</exception>
    public void Apply(WorkbenchEdit edit)
    {
        lock (gate)
        {
            WorkbenchState now = state;
            switch (edit.Action)
            {
                case "day" when edit.Value is null or "" || now.Scenario.Days.Any(day => day.Id == edit.Value):
                    Publish(now with { DayType = edit.Value is "" ? null : edit.Value }, redraw: true);
                    break;
                case "cancel":
                    if (now.Work is WorkbenchTask.Optimising or WorkbenchTask.Simulating)
                    {
                        job.Cancel();
                        Publish(now with { Status = "Stopping…" });
                    }

                    break;
                case "unpin":
                    Publish(now with { Pinned = null }, redraw: true);
                    break;
                case "pin" when now.IsCurrent:
                    Publish(now with { Pinned = now.Latest }, redraw: true);
                    break;
                case not null when now.Work == WorkbenchTask.Optimising:
                    throw WorkbenchEdit.Refusal("The search is still running.", "Wait for it, or cancel it.");
                case "lock":
                    string site = edit.Row(now).Site;
                    Publish(now with { Locked = edit.Value == "true" ? now.Locked.Add(site) : now.Locked.Remove(site) });
                    break;
                case "optimise":
                    Optimise(now);
                    break;
                case "check" when now.IsCurrent:
                    Simulate(now);
                    break;
                default:
                    Evaluate(edit.MadeTo(now));
                    break;
            }
        }
    }

    public void Reload(LoadedScenario source)
    {
        lock (gate)
        {
            Evaluate(state.Reloaded(source), "The scenario's files changed, and were read again.");
        }
    }

    public void ShowErrors(IReadOnlyList<Fault> errors)
    {
        lock (gate)
        {
            if (!errors.SequenceEqual(state.FileErrors))
            {
                Publish(state with { FileErrors = errors });
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            job.Cancel();
        }
    }

    private void Evaluate(WorkbenchState next, string done = "") => Start(
        next with { Work = WorkbenchTask.Evaluating, Status = "Calculating waits and costs…", IsCurrent = false },
        done,
        (planner, token) => next.Plan.Count > 0
            ? planner.EvaluateEdit(next.Plan, threads, token)
            : planner.FindPlan(
                new SearchOptions { Solver = Solver.Proportional, TimeLimit = TimeSpan.Zero, Threads = threads }, null, token));

    private void Optimise(WorkbenchState now)
    {
        SearchOptions options = new()
        {
            Threads = threads,
            Locked = [.. now.Plan.Where(row => now.Locked.Contains(row.Site))],
            Replay = new EvaluationOptions(),
        };
        Start(
            now with { Work = WorkbenchTask.Optimising, Status = "Searching…" },
            "The search has ended.",
            (planner, token) => planner.FindPlan(options, new Progress(this, token), token));
    }

    private void Simulate(WorkbenchState now)
    {
        EvaluationOptions options = new() { Threads = threads };
        Result result = now.Latest!.Year;
        Start(
            now with { Work = WorkbenchTask.Simulating, Status = "Running the marginal analysis and the simulation…" },
            "The simulation has ended. Its results are in the last panels, and in the report.",
            (planner, token) =>
                planner.Verify(result.Margins is null ? planner.Explain(result, options, token) : result, options, token));
    }

    private void Start(WorkbenchState next, string done, Func<Planner, CancellationToken, Result> work)
    {
        job.Cancel();
        CancellationTokenSource own = job = new CancellationTokenSource();
        Publish(next);

        // One job at a time, so that a run of edits does not share the cores among results that nobody wants.
        queue = queue.ContinueWith(
            _ => Run(own, next, done, work), CancellationToken.None, TaskContinuationOptions.LongRunning, TaskScheduler.Default);
    }

    private void Run(
        CancellationTokenSource own, WorkbenchState asked, string status, Func<Planner, CancellationToken, Result> work)
    {
        Result? result = null;
        try
        {
            own.Token.ThrowIfCancellationRequested();
            planner = ReferenceEquals(planner.Scenario, asked.Scenario)
                ? planner
                : new Planner(asked.Scenario, Hardware.Widest, threads);
            result = work(planner, own.Token);
        }
        catch (Exception error)
        {
            status = error switch
            {
                OperationCanceledException => "Cancelled.",
                InputException input => string.Join(" ", input.Faults.Select(asked.Source.Locate)),
                _ when MemoryLimit.IsOutOfMemory(error) => MemoryLimit.OutOfMemoryError.ToString(),
                _ => $"This is a bug in Layby. Please report it, with your scenario and this: {error}",
            };
        }

        lock (gate)
        {
            if (job != own)
            {
                return;
            }

            WorkbenchState idle = state with { Work = WorkbenchTask.None, Status = status };
            if (result is not null)
            {
                PlanView view = new(asked.Scenario, result)
                {
                    Locked = asked.Work switch
                    {
                        WorkbenchTask.Optimising => asked.Locked,
                        WorkbenchTask.Simulating => asked.Latest!.Locked,
                        _ => [],
                    },
                };
                Publish(idle with { Plan = result.Plan, Latest = view, IsCurrent = true }, redraw: true);
            }
            else if (own.IsCancellationRequested && !idle.IsCurrent && asked.Work == WorkbenchTask.Optimising)
            {
                // The search had displaced an evaluation, and was itself cancelled before it began.
                Evaluate(idle, status);
            }
            else
            {
                Publish(idle);
            }
        }
    }

    private void Publish(WorkbenchState next, bool redraw = false)
    {
        long revision = state.Revision + 1;
        state = next with { Revision = revision, Drawn = redraw ? revision : next.Drawn };
        changed.SetResult();
        changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private sealed class Progress(WorkbenchSession session, CancellationToken cancellation) : IProgress<SearchProgress>
    {
        private long lastShown;

        public void Report(SearchProgress value)
        {
            lock (session.gate)
            {
                if (!cancellation.IsCancellationRequested && Stopwatch.GetElapsedTime(lastShown).TotalSeconds >= 0.25)
                {
                    lastShown = Stopwatch.GetTimestamp();
                    string best = $"{NumberText.Money(value.BestCostPerDay, session.state.Scenario.Currency)} a day"
                        + (value.Feasible ? "" : ", but it breaks a limit");
                    string status = $"Searching: {Wording.Count(value.Evaluations, "plan")} evaluated. The best costs {best}.";
                    session.Publish(session.state with { Status = status });
                }
            }
        }
    }
}
