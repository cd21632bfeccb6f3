using Layby.Tests;

namespace Layby.Cli.Tests;

/// <summary>Runs the awkward cases in tests/cases/answers.</summary>
public abstract class Answers : Workspace
{
    protected static string Case(string name) => Repository.PathTo($"tests/cases/answers/{name}");

    protected static Run Evaluated(string name, params string[] flags) =>
        Layby(["evaluate", Case(name), "--plan", Path.Combine(Case(name), "plan.csv"), "--json", .. flags]).Exits(0);

    protected Run Planned(string name, params string[] flags) => Layby(["plan", Case(name), "--out", Out, .. flags]);
}
