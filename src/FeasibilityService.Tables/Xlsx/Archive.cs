using System.IO.Compression;
using FeasibilityService.Tables.Cells;

namespace FeasibilityService.Tables.Xlsx;

/// <summary>Looks at a workbook as the zip archive that it is, before anything parses it.</summary>
public static class Archive
{
    private const int MaxEntries = 10_000;

    /// <summary>For the parts that say where the others are, which are loaded whole.</summary>
    private const int MaxIndexBytes = 8 << 20;

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8) || bytes.StartsWith("PK\u0005\u0006"u8);

    /// <summary>
    /// The bytes that it unpacks to, counted and not kept. An archive may understate them: the zip reader then cuts the entry short,
    /// or the count disagrees, and either way the workbook is refused as damaged.
    /// </summary>
    /// <exception cref="TableException">Past the limit, or damaged.</exception>
    public static long Measure(FileBytes file, WorkbookLimit limit)
    {
        if (file.Bytes.AsSpan().Count("PK\u0001\u0002"u8) > MaxEntries)
            throw new TableException($"The workbook has more than {MaxEntries} parts. Copy the data to a new one.");

        return Workbook.Guarded(() =>
        {
            using var zip = new ZipArchive(file.Open());
            if (zip.Entries.Sum(entry => (double)entry.Length) > limit.Bytes)
                throw limit.Exceeded();

            var total = 0L;
            var buffer = new byte[1 << 16];
            foreach (var entry in zip.Entries)
            {
                using var content = entry.Open();
                var start = total;
                for (var read = content.Read(buffer); read > 0; read = content.Read(buffer))
                {
                    total += read;
                    if (total > limit.Bytes)
                        throw limit.Exceeded();
                }

                if (total - start != entry.Length || (IsIndex(entry) && entry.Length > MaxIndexBytes))
                    throw Workbook.Damaged();
            }

            return total;
        });
    }

    private static bool IsIndex(ZipArchiveEntry entry) =>
        entry.Name.EndsWith(".rels", StringComparison.OrdinalIgnoreCase)
        || entry.Name.Equals("[Content_Types].xml", StringComparison.OrdinalIgnoreCase);
}

/// <summary>How much a workbook may unpack to, and what the caller's users know that setting as.</summary>
public sealed record WorkbookLimit(int Megabytes, string Setting)
{
    internal long Bytes => (long)Megabytes << 20;

    internal TableException Exceeded() => new(
        $"The workbook unpacks to more than the limit of {Megabytes} MB ({Setting}). Delete the sheets that are not needed, or send CSV.");
}
