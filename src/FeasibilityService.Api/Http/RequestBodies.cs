using System.Buffers;
using System.Threading.RateLimiting;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Http;

/// <summary>
/// Reads a request's body into memory once. A large body grows several times over when it is parsed, so large ones take turns:
/// each holds its share of Limits:BodyMegabytesInFlight until its request ends.
/// </summary>
internal sealed class RequestBodies(Limits limits) : IDisposable
{
    private const int Large = 1 << 20;

    private readonly ConcurrencyLimiter _megabytes = new(new ConcurrencyLimiterOptions
    {
        PermitLimit = limits.BodyMegabytesInFlight,
        QueueLimit = 8 * limits.BodyMegabytesInFlight,
    });

    /// <summary>The bytes stay valid until the response is complete.</summary>
    public async ValueTask<ReadOnlyMemory<byte>> ReadAsync(HttpContext context)
    {
        if (context.Features.Get<Body>() is { } read)
            return read.Bytes;

        var declared = context.Request.ContentLength;
        if (declared > limits.BodyBytes)
            throw new BadHttpRequestException("The body is too large.", StatusCodes.Status413PayloadTooLarge);

        var body = new Body();
        context.Features.Set(body);
        context.Response.RegisterForDispose(body);
        for (var size = declared + 1 ?? 16_384; ; size = Math.Min(2L * body.Length, limits.BodyBytes + 1))
        {
            if (size > Large && body.Turn is null)
                body.Turn = await TakeTurnAsync(declared ?? limits.BodyBytes, context.RequestAborted);
            body.Grow((int)size);
            body.Length += await context.Request.Body.ReadAtLeastAsync(body.Free, body.Free.Length, throwOnEndOfStream: false);
            if (!body.Free.IsEmpty)
                return body.Bytes;
        }
    }

    public void Dispose() => _megabytes.Dispose();

    private async Task<RateLimitLease> TakeTurnAsync(long bytes, CancellationToken cancellation)
    {
        var turn = await _megabytes.AcquireAsync((int)Math.Min(limits.BodyMegabytesInFlight, (bytes / Large) + 1), cancellation);
        return turn.IsAcquired ? turn : throw Failures.Overloaded("Too many large bodies are waiting (Limits:BodyMegabytesInFlight).");
    }

    private sealed class Body : IDisposable
    {
        private const int MaxPooled = 16 << 20;

        private byte[] _buffer = [];

        public int Length { get; set; }

        public RateLimitLease? Turn { get; set; }

        public ReadOnlyMemory<byte> Bytes => _buffer.AsMemory(0, Length);

        public Memory<byte> Free => _buffer.AsMemory(Length);

        public void Grow(int size)
        {
            var larger = size <= MaxPooled ? ArrayPool<byte>.Shared.Rent(size) : GC.AllocateUninitializedArray<byte>(size);
            Bytes.CopyTo(larger);
            Release();
            _buffer = larger;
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
