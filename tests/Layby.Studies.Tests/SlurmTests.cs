using System.Diagnostics;
using System.Text.RegularExpressions;
using Layby.Studies.Jobs;
using Layby.Tests;

namespace Layby.Studies.Tests;

/// <summary>Runs the manual's script against a mock of Slurm with its default limits.</summary>
[Trait("Tier", "Slow")]
public sealed class SlurmTests : StudyFolder
{
    private const string Sbatch = """
        #!/bin/sh
        set -eu
        first=0 last=0
        while [ $# -gt 0 ]; do
          case $1 in
            --array=*) range=${1#*=}; first=${range%-*}; last=${range#*-} ;;
            --wrap) shift; command=$1 ;;
            --dependency=afterany:77 | --parsable | --cpus-per-task=*) ;;
            *) echo "sbatch: error: unknown option $1" >&2; exit 1 ;;
          esac
          shift
        done
        [ "$first" -le "$last" ] && [ "$last" -lt 1001 ] || { echo "Invalid job array specification" >&2; exit 1; }
        seq "$first" "$last" >>submitted
        [ "$(wc -l <submitted)" -le 10000 ] || { echo "MaxJobCount is reached" >&2; exit 1; }
        layby() { echo "$*" >>commands; }
        for SLURM_ARRAY_TASK_ID in $(seq "$first" "$last"); do eval "$command"; done
        echo '77;cluster'
        """;

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    [InlineData(1001)]
    [InlineData(100_000)]
    [InlineData(100_001)]
    public void The_script_gives_every_job_to_exactly_one_task(int jobs)
    {
        string[][] commands = Submit(string.Concat(Enumerable.Range(1, jobs).Select(job => $"{job}\tmissing\n")));

        Assert.Equal(
            Enumerable.Range(0, jobs),
            commands[..^1].SelectMany(words => JobPart.Parse(words[Array.IndexOf(words, "--part") + 1]).Jobs(jobs)).Order());
        Assert.Contains("--collect", commands[^1]);
    }

    [Fact]
    public void A_sweep_of_1200_jobs_is_submitted_and_each_task_runs_its_own_jobs()
    {
        string sweep = Repository.PathTo("tests/cases/files/slurm-array/sweep.yaml");
        string List() => Layby("study", sweep, "--out", Out, "--list").Exits(0).Out;
        string list = List();

        string[][] commands = Submit(list);
        Array.ForEach([commands[0], commands[199], commands[999]], task => RunTask(task, sweep));

        Assert.Equal((1200, 1001), (list.Count('\n'), commands.Length));
        Assert.Equal(
            ["1", "200", "1000", "1001", "1200"], Regex.Matches(List(), @"(\d+)\tdone").Select(job => job.Groups[1].Value));
    }

    [Fact]
    public void The_scripts_tasks_give_the_results_of_a_local_run()
    {
        string list = Study("vary: {demand.scale: [1, 2, 3]}", "--list").Exits(0).Out;

        Array.ForEach(Submit(list), task => RunTask(task, StudyPath));

        Layby("study", StudyPath, "--out", At("local")).Exits(0);
        Assert.Equal(File.ReadAllText(At("local/results.csv")), File.ReadAllText(At("out/results.csv")));
    }

    [Fact]
    public void A_part_goes_on_past_a_failed_job_and_may_be_the_last_or_empty()
    {
        const string Yaml = "solver: proportional\nvary: {demand.ev_share: [0.1, 7, 0.2, 0.3]}";

        Assert.Contains("Part 2 of 2 has 2 jobs: 1 done", Study(Yaml, "--part", "0/2", "--no-verify").Exits(2).Error);
        Assert.Contains("has 0 jobs", Study(Yaml, "--part", "5/9", "--no-verify").Exits(0).Error);
        Assert.Equal(
            ["missing", "failed", "missing", "done"],
            Study(Yaml, "--list", "--no-verify").Out.TrimEnd().Split('\n').Select(line => line.Split('\t')[1]));
    }

    [Theory]
    [InlineData("3", "as in 3/10")]
    [InlineData("3/2", "as in 3/10")]
    [InlineData("0/0", "as in 3/10")]
    [InlineData("/2", "as in 3/10")]
    [InlineData("1/2 --collect", "cannot be used together")]
    [InlineData("1/2 --json", "cannot be used together")]
    public void A_bad_part_is_refused(string words, string cause) =>
        Study("vary: {demand.scale: [1, 2]}", ["--part", .. words.Split(' ')]).IsRefused(cause);

    private void RunTask(string[] words, string study) =>
        Layby([.. words.Select(word => word switch { "demo/sweep.yaml" => study, "sweep" => Out, _ => word })]).Exits(0);

    /// <summary>The command lines that Slurm would run, in order, for a study that has this list of jobs.</summary>
    private string[][] Submit(string list)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The script needs a POSIX shell.");
        string manual = File.ReadAllText(Repository.PathTo("docs/running-studies.md"));
        Write("submit.sh", Regex.Match(manual, "#!/bin/sh.*?(?=```)", RegexOptions.Singleline).Value);
        Write("bin/sbatch", Sbatch);
        Write("bin/layby", "#!/bin/sh\ncase \"$*\" in *--list) cat list ;; *) exit 2 ;; esac");
        Write("list", list);
        using Process shell = Process.Start(
            new ProcessStartInfo("sh", ["-c", "chmod +x bin/* && PATH=\"$PWD/bin:$PATH\" sh submit.sh >/dev/null"])
            {
                WorkingDirectory = Folder,
                RedirectStandardError = true,
            });
        string errors = shell.StandardError.ReadToEnd();
        shell.WaitForExit();
        Assert.True(shell.ExitCode == 0, errors);
        return [.. File.ReadLines(At("commands")).Select(line => line.Split(' '))];
    }
}
