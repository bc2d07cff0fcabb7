using System.Runtime.InteropServices;
using System.Threading.RateLimiting;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Api.Imports.Xlsx;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Runtime;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace FeasibilityService.Api.Imports;

/// <summary>Takes the files out of a request, in memory, and lets only those through that there is room to read.</summary>
internal sealed class Uploads(RequestBodies bodies, Compute compute, Limits limits) : IDisposable
{
    private const int MostParts = 16;
    private const int LargeWorkbook = 8 << 20;

    // A small body can unpack to a large workbook, so the turns that large bodies take do not cover it.
    private readonly ConcurrencyLimiter _largeWorkbooks = new(new ConcurrencyLimiterOptions { PermitLimit = 1, QueueLimit = 16 });

    /// <summary>The parts of a multipart body. Any other body is one file, which is called <paramref name="whole"/>.</summary>
    public async Task<List<UploadedFile>> ReadAsync(HttpContext context, string whole)
    {
        var faults = context.GetFaults();
        var bytes = await bodies.ReadAsync(context);
        var body = new UploadedFile(whole, MemoryMarshal.TryGetArray(bytes, out var array) ? array : bytes.ToArray());
        var type = context.Request.GetTypedHeaders().ContentType;
        var files = type?.Type.Equals("multipart", StringComparison.OrdinalIgnoreCase) == true
            ? await SplitAsync(body, HeaderUtilities.RemoveQuotes(type.Boundary).ToString(), faults)
            : [body];

        var workbooks = files.FindAll(file => Archive.IsZip(file.Bytes));
        var unpacked = await compute.RunAsync(
            heavy: workbooks.Count > 0, () => workbooks.Sum(file => Measure(file, faults)), context.RequestAborted);
        if (unpacked > LargeWorkbook)
        {
            var turn = await _largeWorkbooks.AcquireAsync(1, context.RequestAborted);
            if (!turn.IsAcquired)
                throw Failures.Overloaded("Too many large workbooks are waiting.");
            context.Response.RegisterForDispose(turn);
        }

        return files;
    }

    public void Dispose() => _largeWorkbooks.Dispose();

    private static async Task<List<UploadedFile>> SplitAsync(UploadedFile body, string boundary, Faults faults)
    {
        var files = new List<UploadedFile>();
        try
        {
            var reader = new MultipartReader(boundary, body.Open());
            for (var count = 0; await reader.ReadNextSectionAsync() is { } section; count++)
            {
                if (count == MostParts)
                    throw faults.Fatal("body", $"There are more than {MostParts} parts. Send each file once.");

                // A part is a slice of the body, which is in memory already.
                await section.Body.DrainAsync(CancellationToken.None);
                var bytes = body.Bytes.Slice((int)section.BaseStreamOffset!.Value, (int)section.Body.Length);

                // A form sends an empty part for a file that was not chosen. An empty file has a name, and is a fault.
                var disposition = section.GetContentDispositionHeader();
                if (bytes.Count > 0 || disposition?.IsFileDisposition() == true)
                    files.Add(new UploadedFile(disposition?.Name.Value ?? string.Empty, bytes));
            }
        }
        catch (Exception broken) when (broken is IOException or InvalidDataException or ArgumentException)
        {
            throw faults.Fatal("body", "The body is not the form that its Content-Type announces. Let the HTTP client set that header.");
        }

        return files;
    }

    private long Measure(UploadedFile workbook, Faults faults)
    {
        try
        {
            return Archive.Measure(workbook, limits);
        }
        catch (UnreadableFileException unreadable)
        {
            throw faults.Fatal(workbook.Part, unreadable.Message);
        }
    }
}
