using System.Runtime.InteropServices;
using System.Threading.RateLimiting;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Xlsx;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace FeasibilityService.Api.Imports;

/// <summary>Takes the files out of a request, in memory, and lets only those through that there is room to read.</summary>
internal sealed class Uploads(RequestBodies bodies, Compute compute, Limits limits) : IDisposable
{
    private const int MaxParts = 16;
    private const int LargeWorkbook = 8 << 20;

    // A small body can unpack to a large workbook, so the turns that large bodies take do not cover it.
    private readonly ConcurrencyLimiter _largeWorkbooks = new(new ConcurrencyLimiterOptions { PermitLimit = 1, QueueLimit = 16 });

    public WorkbookLimit WorkbookLimit { get; } = new(limits.WorkbookMegabytes, "Limits:WorkbookMegabytes");

    /// <summary>The parts of a multipart body. Any other body is one file, which is called <paramref name="whole"/>.</summary>
    public async Task<List<FileBytes>> ReadAsync(HttpContext context, string whole)
    {
        var faults = context.GetFaults();
        var bytes = await bodies.ReadAsync(context);
        var body = new FileBytes(whole, MemoryMarshal.TryGetArray(bytes, out var array) ? array : bytes.ToArray());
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

    private static async Task<List<FileBytes>> SplitAsync(FileBytes body, string boundary, Faults faults)
    {
        var files = new List<FileBytes>();
        try
        {
            var reader = new MultipartReader(boundary, body.Open());
            for (var count = 0; await reader.ReadNextSectionAsync() is { } section; count++)
            {
                if (count == MaxParts)
                    throw faults.Fatal("body", $"There are more than {MaxParts} parts. Send each file once.");

                // A part is a slice of the body, which is in memory already.
                await section.Body.DrainAsync(CancellationToken.None);
                var bytes = body.Bytes.Slice((int)section.BaseStreamOffset!.Value, (int)section.Body.Length);

                // A form sends an empty part for a file that was not chosen. An empty file has a name, and is a fault.
                var disposition = section.GetContentDispositionHeader();
                if (bytes.Count > 0 || disposition?.IsFileDisposition() == true)
                    files.Add(new FileBytes(disposition?.Name.Value ?? string.Empty, bytes));
            }
        }
        catch (Exception broken) when (broken is IOException or InvalidDataException or ArgumentException)
        {
            throw faults.Fatal("body", "The body is not the form that its Content-Type announces. Let the HTTP client set that header.");
        }

        return files;
    }

    private long Measure(FileBytes workbook, Faults faults)
    {
        try
        {
            return Archive.Measure(workbook, WorkbookLimit);
        }
        catch (TableException unreadable)
        {
            throw faults.Fatal(workbook.Name, unreadable.Message);
        }
    }
}
