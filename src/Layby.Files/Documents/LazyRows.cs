using System.Collections;

namespace Layby.Files.Documents;

/// <summary>Builds each row on demand. Stored as a tree, a long table would take ten times the memory.</summary>
internal sealed class LazyRows(int count, Func<int, InputNode> row) : IReadOnlyList<InputNode>
{
    public int Count => count;

    public InputNode this[int index] => row(index);

    public IEnumerator<InputNode> GetEnumerator() => Enumerable.Range(0, count).Select(row).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
