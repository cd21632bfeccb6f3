namespace Layby.Files.Documents;

/// <summary>Where something was written: a file and line, or a <c>--set</c>.</summary>
internal readonly record struct SourceLocation(string File, int? Line = null)
{
    public Fault Fault(string cause, string remedy, string key = "") => new(key, cause, remedy) { File = File, Line = Line };

    public Fault Fault(Fault fault) => fault with { File = File, Line = Line };

    /// <summary>For an error after which nothing more of the file can be read.</summary>
    public InputException Refuse(string cause, string remedy) => new(Fault(cause, remedy));
}
