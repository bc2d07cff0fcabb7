namespace FeasibilityService.Tables.Cells;

/// <summary>A file in memory. <paramref name="Name"/> is what messages call it.</summary>
public sealed record FileBytes(string Name, ArraySegment<byte> Bytes)
{
    public Stream Open() => new MemoryStream(Bytes.Array!, Bytes.Offset, Bytes.Count, writable: false);
}

/// <summary>A fault of a whole file. The message says what to do about it.</summary>
public sealed class TableException(string message) : Exception(message);
