using System.CommandLine;
using System.CommandLine.Parsing;
using Layby.Cli.Display;
using Layby.Cli.Lifetime;
using Layby.Cli.Output;
using Layby.Cli.Views;
using Layby.Formatting;
using Layby.Numerics;
using Layby.Studies;
using Layby.Studies.Definition;
using Layby.Studies.Jobs;
using Layby.Studies.Output;
using Layby.Studies.Procedures;
using Layby.Studies.Queue;
using Layby.Studies.Results;

namespace Layby.Cli.Commands;

/// <summary>layby study: many plans, and what they show together.</summary>
internal sealed class StudyCommand(Terminal terminal, CancellationToken cancellation)
{
    private const string DefaultFolder = "layby-study";

    private readonly Argument<string?> path =
        Flags.PathArgument("STUDY", ArgumentArity.ExactlyOne, "A YAML file, or a folder that holds study.yaml.");

    private readonly Option<string?> folder = Flags.Path(
        "--out", "DIR", $"Where to keep the results. [default: {DefaultFolder}]");
    private readonly Option<bool> list = Flags.Switch("--list", "Print the numbered jobs, one to a line, and run none.");
    private readonly Option<int?> job = Flags.WholeNumber(
        "--job", least: 0, "Run only this job. They count from 1, and 0 is the last.");
    private readonly Option<JobPart?> part = new("--part")
    {
        Description = "Run only part K of N: job K, and every Nth job after it. Part 0 is the last.",
        HelpName = "K/N",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = ParsePart,
    };

    private readonly Option<bool> collect = Flags.Switch(
        "--collect", "Collect the results of --job or --part, and finish the study.");
    private readonly Option<bool> queue = Flags.Switch(
        "--queue", $"Send the jobs to workers, through the database in {QueueAddress.Variable}.");
    private readonly Option<bool> noVerify = Flags.NoVerify();
    private readonly Option<string[]> settings = Flags.Settings();
    private readonly Option<int?> threads = Flags.Threads();
    private readonly Option<bool> json = Flags.Json();

    public static Command Create(Terminal terminal, CancellationToken cancellation) =>
        new StudyCommand(terminal, cancellation).Create();

    private Command Create()
    {
        var command = new Command("study", "Run a study: a sweep, building in stages, or uncertain futures.")
        {
            path, folder, list, job, part, collect, queue, noVerify, settings, threads, json,
        };
        command.Validators.Add(given =>
        {
            foreach (Option[] rivals in (Option[][])[[list, job, part, collect, queue], [part, json]])
            {
                if (rivals.Where(flag => given.GetResult(flag) is { Implicit: false }).ToArray() is [var a, var b, ..])
                {
                    given.AddError($"{a.Name} and {b.Name} cannot be used together. Give one of them.");
                }
            }
        });
        command.SetAction(line => (int)WorkerCommand.Explaining(() => Run(line)));
        return command;
    }

    private ExitCode Run(ParseResult line)
    {
        Study study = StudyFile.Read(line.GetRequiredValue(path)!, line.GetValue(settings) ?? []);
        StudyProcedure procedure = StudyProcedure.For(study with { Simulates = !line.GetValue(noVerify) });
        (string output, int cores) =
            (line.GetValue(folder) ?? DefaultFolder, line.GetValue(threads) ?? Environment.ProcessorCount);
        string? address = line.GetValue(queue) ? WorkerCommand.Address() : null;
        JobPart? share = line.GetValue(part);
        PlanningJob[] jobs = line.GetValue(job) is int number ? [One(procedure, number)]
            : share is not null ? Threads.Map(share.Jobs(procedure.Jobs), cores, procedure.Prepare, cancellation)
            : procedure.PrepareAll(cores, cancellation);
        cancellation.ThrowIfCancellationRequested();
        foreach (Fault warning in procedure.Warnings)
        {
            terminal.Warn(warning.ToString());
        }

        if (line.GetValue(list))
        {
            StudyView.List(terminal.Out, jobs, new JobFolder(output), line.GetValue(json));
            return ExitCode.Done;
        }

        using QueueDatabase? database = address is null ? null : new QueueDatabase(address);
        database?.Tidy();
        string[] files = [.. StudyRun.Outputs(procedure).Select(name => Path.Combine(output, name))];
        OutputFolder.Prepare(output, line.GetValue(job) is null && share is null ? files : [], [.. procedure.Inputs]);
        var log = new StudyLog(terminal, TimeProvider.System);
        var scheduler = new JobScheduler(
            new JobFolder(output), database is null ? new LocalRunner(cores) : new QueueRunner(database, log), log, cancellation);
        var run = new StudyRun(procedure, scheduler);
        if (line.GetValue(job) is not null)
        {
            run.Plan(jobs);
            return Ended(scheduler) ?? Deliver(jobs[0].Job!, scheduler, line.GetValue(json));
        }

        if (share is not null)
        {
            run.Plan(jobs);
            terminal.Error.Line($"Part {share.Number} of {share.Count} has {Wording.Count(jobs.Length, "job")}: "
                + $"{jobs.Count(planned => planned.Summary is not null)} done, in {output}.");
            return Ended(scheduler) ?? ExitCode.Done;
        }

        if (line.GetValue(collect))
        {
            run.Collect(jobs);
        }
        else
        {
            terminal.Error.Line($"Running {Wording.Count(jobs.Length, "job")}, and then a last pass. "
                + "If this is stopped, the same command continues from that point.");
            run.Plan(jobs);
        }

        try
        {
            StudyOutput conclusion = run.Conclude(jobs, output);
            log.Finish(scheduler.Ran);
            StudyView.Show(terminal, procedure.Study, conclusion, line.GetValue(json));
            terminal.Error.Line($"Wrote {Wording.List(files)}");
            return Ended(scheduler) ?? (conclusion.Feasible ? ExitCode.Done : ExitCode.NoPlanWithinLimits);
        }
        catch (StudyStoppedException)
        {
            return Ended(scheduler) ?? ExitCode.Bug;
        }
    }

    private static JobPart? ParsePart(ArgumentResult given)
    {
        JobPart? parsed = JobPart.Parse(given.Tokens[0].Value);
        if (parsed is null)
        {
            given.AddError($"--part takes a part's number and the count of parts, as in 3/10, not '{given.Tokens[0].Value}'.");
        }

        return parsed;
    }

    private static PlanningJob One(StudyProcedure procedure, int number)
    {
        // Job arrays count from 0 or from 1. Either way, one of the right length runs every job once.
        PlanningJob planned = number <= procedure.Jobs
            ? procedure.Prepare((number + procedure.Jobs - 1) % procedure.Jobs)
            : throw FileSystem.Refusal(
                $"--job {number}", $"This study has {Wording.Count(procedure.Jobs, "job")}.", "See them with --list.");
        return planned.Job is null ? throw new InputException(planned.Errors) : planned;
    }

    private ExitCode Deliver(Job done, JobScheduler scheduler, bool asJson)
    {
        if (asJson)
        {
            terminal.Out.Document(scheduler.Folder.Read(done)!);
        }

        terminal.Error.Line($"{done.Label}: {(scheduler.Ran > 0 ? "wrote" : "already in")} {scheduler.Folder.ResultPath(done)}");
        return ExitCode.Done;
    }

    private ExitCode? Ended(JobScheduler scheduler)
    {
        if (scheduler.Failures.Count == 0)
        {
            return null;
        }

        terminal.Error.Line(
            "Some jobs have no result, for the reasons above. The others are kept, and will not be run again.", Palette.Bad);
        return scheduler.Failures.Any(failure => failure.Bug) ? ExitCode.Bug : ExitCode.BadInput;
    }
}
