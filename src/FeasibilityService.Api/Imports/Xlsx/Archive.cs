using System.IO.Compression;
using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Application.Configuration;

namespace FeasibilityService.Api.Imports.Xlsx;

/// <summary>Looks at a workbook as the zip archive that it is, before anything parses it.</summary>
internal static class Archive
{
    private const int MostEntries = 10_000;

    /// <summary>For the parts that say where the others are, which are loaded whole.</summary>
    private const int LargestIndex = 8 << 20;

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8) || bytes.StartsWith("PK\u0005\u0006"u8);

    /// <summary>
    /// The bytes that it unpacks to, counted and not kept. An archive may understate them: the zip reader then cuts the entry short,
    /// or the count disagrees, and either way the workbook is refused as damaged.
    /// </summary>
    /// <exception cref="UnreadableFileException">Past the limit, or damaged.</exception>
    public static long Measure(UploadedFile file, Limits limits)
    {
        if (file.Bytes.AsSpan().Count("PK\u0001\u0002"u8) > MostEntries)
            throw new UnreadableFileException($"The workbook has more than {MostEntries} parts. Copy the data to a new one.");

        return Workbook.Guarded(() =>
        {
            using var zip = new ZipArchive(file.Open());
            if (zip.Entries.Sum(entry => (double)entry.Length) > limits.WorkbookBytes)
                throw TooLarge(limits);

            var (total, buffer) = (0L, new byte[1 << 16]);
            foreach (var entry in zip.Entries)
            {
                using var content = entry.Open();
                var start = total;
                for (int read; (read = content.Read(buffer)) > 0;)
                {
                    if ((total += read) > limits.WorkbookBytes)
                        throw TooLarge(limits);
                }

                if (total - start != entry.Length || (IsIndex(entry) && entry.Length > LargestIndex))
                    throw Workbook.Damaged();
            }

            return total;
        });
    }

    public static UnreadableFileException TooLarge(Limits limits) => new(
        $"The workbook unpacks to more than the limit of {limits.WorkbookMegabytes} MB (Limits:WorkbookMegabytes). "
        + "Delete the sheets that are not needed, or send CSV.");

    private static bool IsIndex(ZipArchiveEntry entry) =>
        entry.Name.EndsWith(".rels", StringComparison.OrdinalIgnoreCase)
        || entry.Name.Equals("[Content_Types].xml", StringComparison.OrdinalIgnoreCase);
}
