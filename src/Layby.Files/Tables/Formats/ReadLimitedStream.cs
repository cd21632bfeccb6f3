using System.Runtime.CompilerServices;

namespace Layby.Files.Tables.Formats;

/// <summary>
/// A file's bytes for another library to parse. On a damaged file it may read on for ever at the end, or follow pointers in a
/// circle; either then ends in an exception, and not in a hang or a stack overflow.
/// </summary>
internal sealed class ReadLimitedStream(byte[] bytes, int start, int length) : MemoryStream(bytes, start, length, writable: false)
{
    private const int MostReadsAtEnd = 1000;

    private long readsLeft = 1_000_000 + (20L * length);
    private int readsAtEnd;

    public ReadLimitedStream(byte[] bytes)
        : this(bytes, 0, bytes.Length)
    {
    }

    public override int ReadByte()
    {
        Guard();
        return base.ReadByte();
    }

    // MemoryStream sends its other reads here, in a derived class.
    public override int Read(byte[] buffer, int offset, int count)
    {
        Guard();
        return base.Read(buffer, offset, count);
    }

    private void Guard()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (--readsLeft < 0 || (Position >= Length && ++readsAtEnd > MostReadsAtEnd))
        {
            throw new InvalidDataException();
        }
    }
}
