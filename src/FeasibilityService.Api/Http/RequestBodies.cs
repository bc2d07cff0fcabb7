using System.Buffers;
using System.IO.Compression;
using System.Threading.RateLimiting;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Http;

/// <summary>
/// Reads a request's body into memory once. A large body grows several times over when it is parsed, so large ones take turns:
/// each holds its share of Limits:BodyMegabytesInFlight until its request ends.
/// </summary>
/// <remarks>
/// A body of known length waits for its turn before it is read. A chunked or compressed one is read first, in a smaller waiting room
/// of which it takes more as it grows. Bodies that waited for more room while holding some could block each other for good, so nobody
/// waits for room: a body that finds none waits to be the one that may overflow it. That one waits only for its turn, and a body that
/// has its turn waits for no other.
/// </remarks>
internal sealed class RequestBodies(Limits limits) : IDisposable
{
    private const int Megabyte = 1 << 20;
    private const int FirstBuffer = 16_384;

    private readonly ConcurrencyLimiter _turns = Limiter(limits.BodyMegabytesInFlight, queue: 8 * limits.BodyMegabytesInFlight);
    private readonly ConcurrencyLimiter _room = Limiter(RoomMegabytes(limits), queue: 0);

    // Each body in this queue holds a megabyte that nothing else counts.
    private readonly ConcurrencyLimiter _overflow = Limiter(1, queue: 2 * limits.BodyMegabytesInFlight);

    /// <summary>The bytes stay valid until the response is complete.</summary>
    public async ValueTask<ReadOnlyMemory<byte>> ReadAsync(HttpContext context)
    {
        if (context.Features.Get<Body>() is { } read)
            return read.Bytes;

        var request = context.Request;
        EnsureWithinLimit(request.ContentLength ?? 0);
        var body = new Body();
        context.Features.Set(body);
        context.Response.RegisterForDispose(body);
        if (IsGzip(context))
        {
            await UnpackAsync(request.Body, body, context.RequestAborted);
        }
        else if (request.ContentLength is { } length)
        {
            await TakeTurnAsync(body, length, context.RequestAborted);
            await body.FillAsync(request.Body, length);
        }
        else
        {
            await ReadToEndAsync(request.Body, body, context.RequestAborted);
        }

        return body.Bytes;
    }

    public void Dispose()
    {
        _turns.Dispose();
        _room.Dispose();
        _overflow.Dispose();
    }

    private static int RoomMegabytes(Limits limits) => Math.Max(1, limits.BodyMegabytesInFlight / 4);

    private static ConcurrencyLimiter Limiter(int permits, int queue) => new(new() { PermitLimit = permits, QueueLimit = queue });

    private static int MegabytesOf(long bytes) => (int)((bytes + Megabyte - 1) / Megabyte);

    /// <summary>What names no compression is ignored: some clients put their character set in this header.</summary>
    private static bool IsGzip(HttpContext context)
    {
        var header = context.Request.Headers.ContentEncoding.ToString();
        if (header.Length == 0)
            return false;

        var compressions = Array.FindAll(
            header.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries),
            coding => coding is "gzip" or "x-gzip" or "deflate" or "br" or "zstd" or "compress");
        if (compressions is [] or ["gzip" or "x-gzip"])
            return compressions.Length == 1;

        context.Response.Headers.AcceptEncoding = "gzip";
        var detail = $"The Content-Encoding is {Faults.Quote(header)}. Send the body as it is, or compress it with gzip.";
        throw new ProblemException(Problems.Of(415, "unsupported-media-type", detail));
    }

    private static async Task<RateLimitLease> WaitAsync(ConcurrencyLimiter limiter, int permits, CancellationToken cancellation)
    {
        var lease = await limiter.AcquireAsync(permits, cancellation);
        return lease.IsAcquired ? lease : throw Failures.Overloaded("Too many large bodies are waiting (Limits:BodyMegabytesInFlight).");
    }

    private void EnsureWithinLimit(long length)
    {
        if (length > limits.BodyBytes)
            throw new BadHttpRequestException("The body is too large.", StatusCodes.Status413PayloadTooLarge);
    }

    private async Task UnpackAsync(Stream packed, Body body, CancellationToken cancellation)
    {
        try
        {
            await using var unpacked = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
            await ReadToEndAsync(unpacked, body, cancellation);
        }
        catch (InvalidDataException)
        {
            throw new BadHttpRequestException(
                "The Content-Encoding is gzip, but the body is not gzip, or is cut short. Compress all of it, or leave the header out.");
        }
    }

    private async Task ReadToEndAsync(Stream source, Body body, CancellationToken cancellation)
    {
        var room = new List<RateLimitLease>();
        try
        {
            var isOverflowing = false;
            for (long size = FirstBuffer; await body.FillAsync(source, size); size = NextSize(size))
            {
                EnsureWithinLimit(size);
                if (size >= Megabyte && !isOverflowing && !TryTakeRoom(MegabytesOf(NextSize(size) - size), room))
                {
                    room.Add(await WaitAsync(_overflow, 1, cancellation));
                    isOverflowing = true;
                }
            }

            await TakeTurnAsync(body, body.Bytes.Length, cancellation);
        }
        finally
        {
            room.ForEach(lease => lease.Dispose());
        }
    }

    /// <summary>Doubles, and ends one byte past the limit: a body that fills that is too large.</summary>
    private long NextSize(long size) => 2 * size < limits.BodyBytes ? 2 * size : limits.BodyBytes + 1;

    private bool TryTakeRoom(int megabytes, List<RateLimitLease> held)
    {
        if (megabytes > RoomMegabytes(limits))
            return false;

        var lease = _room.AttemptAcquire(megabytes);
        held.Add(lease);
        return lease.IsAcquired;
    }

    private async ValueTask TakeTurnAsync(Body body, long length, CancellationToken cancellation)
    {
        if (length > Megabyte)
            body.Turn = await WaitAsync(_turns, Math.Min(limits.BodyMegabytesInFlight, MegabytesOf(length)), cancellation);
    }

    private sealed class Body : IDisposable
    {
        private const int MaxPooled = 16 * Megabyte;

        private byte[] _buffer = [];
        private int _length;

        public RateLimitLease? Turn { get; set; }

        public ReadOnlyMemory<byte> Bytes => _buffer.AsMemory(0, _length);

        /// <summary>Reads on until it holds <paramref name="size"/> bytes. Returns false if the source ends before that.</summary>
        public async ValueTask<bool> FillAsync(Stream source, long size)
        {
            var larger = size <= MaxPooled ? ArrayPool<byte>.Shared.Rent((int)size) : GC.AllocateUninitializedArray<byte>((int)size);
            Bytes.CopyTo(larger);
            Release();
            _buffer = larger;

            var free = _buffer.AsMemory(_length..(int)size);
            _length += await source.ReadAtLeastAsync(free, free.Length, throwOnEndOfStream: false);
            return _length == size;
        }

        public void Dispose()
        {
            Release();
            Turn?.Dispose();
        }

        private void Release()
        {
            if (_buffer.Length is > 0 and <= MaxPooled)
                ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = [];
        }
    }
}
