using System.Runtime.CompilerServices;

namespace Layby.Files.Tables.Formats;

/// <summary>
/// A file's bytes for another library to parse. On a damaged file, a library may read for ever at the end, or follow a cycle of
/// pointers. This stream then throws, which prevents a hang or a stack overflow.
/// </summary>
internal sealed class ReadLimitedStream(byte[] bytes, int start, int length) : MemoryStream(bytes, start, length, writable: false)
{
    private const int MaxReadsAtEnd = 1000;

    private long readsLeft = 1_000_000 + (20L * length);
    private int readsAtEnd;

    public ReadLimitedStream(byte[] bytes)
        : this(bytes, 0, bytes.Length)
    {
    }

    public override int ReadByte()
    {
        CheckLimits();
        return base.ReadByte();
    }

    // MemoryStream sends its other reads here, in a derived class.
    public override int Read(byte[] buffer, int offset, int count)
    {
        CheckLimits();
        return base.Read(buffer, offset, count);
    }

    private void CheckLimits()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (--readsLeft < 0 || (Position >= Length && ++readsAtEnd > MaxReadsAtEnd))
        {
            throw new InvalidDataException();
        }
    }
}
