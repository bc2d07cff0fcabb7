namespace FeasibilityService.Tables.Cells;

/// <summary>Stops a parser, which would buffer a row or an element of any size, from reading far without producing one.</summary>
internal sealed class MeteredStream(Stream inner) : Stream
{
    private const int MaxBytes = 1 << 20;

    private long _bytes;

    /// <summary>Once true, the stream seems to have ended.</summary>
    public bool IsExhausted => _bytes > MaxBytes;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>The parser has produced something, and gets a new allowance.</summary>
    public void Renew() => _bytes = IsExhausted ? _bytes : 0;

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = IsExhausted ? 0 : inner.Read(buffer, offset, count);
        _bytes += read;
        return read;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }
}
