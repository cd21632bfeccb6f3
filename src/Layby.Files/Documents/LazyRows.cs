using System.Collections;

namespace Layby.Files.Documents;

/// <summary>Makes each row when it is asked for. Kept as a tree, a long table would take ten times the memory.</summary>
internal sealed class LazyRows(int count, Func<int, Node> row) : IReadOnlyList<Node>
{
    public int Count => count;

    public Node this[int index] => row(index);

    public IEnumerator<Node> GetEnumerator() => Enumerable.Range(0, count).Select(row).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
