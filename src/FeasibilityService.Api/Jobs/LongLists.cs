using System.IO.Compression;
using System.Text.Json;
using FeasibilityService.Api.Json;
using FeasibilityService.Core;

namespace FeasibilityService.Api.Jobs;

/// <summary>
/// The long lists of a job's answer: one JSON object, stored packed. A million assignments are well over 100 MB of JSON, so the text is
/// never whole in memory, neither when it is written nor when it is read.
/// </summary>
internal static class LongLists
{
    private const int BufferSize = 1 << 16;

    // The database's driver makes copies of a value outside the heap, where .NET's limit does not stop it. Nor would it store a gigabyte.
    private static readonly long MaxPackedBytes = Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16, 900 << 20);

    /// <summary>The lists may be lazy, and are gone through once.</summary>
    /// <exception cref="SolverException">They are too large to store.</exception>
    public static byte[] Pack(Job lists)
    {
        using var packed = new MemoryStream();
        using (var json = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
            ResponseJson.Write(json, lists);
        return packed.Length <= MaxPackedBytes
            ? packed.ToArray()
            : throw new SolverException(
                $"The result takes {packed.Length >> 20} MB even when packed, and with the service's memory {MaxPackedBytes >> 20} MB "
                + "can be stored. Send a smaller plan, or give the service more memory.");
    }

    /// <summary>The JSON. Release 1.0.0 stored it as it is.</summary>
    public static Stream Open(byte[] stored) => stored[0] == '{'
        ? new MemoryStream(stored)
        : new GZipStream(new MemoryStream(stored), CompressionMode.Decompress);

    /// <summary>The objects in one of the lists, read as they are asked for.</summary>
    public static IEnumerable<T> Items<T>(byte[] stored, string list)
    {
        using var json = Open(stored);
        var scanner = new Scanner<T>(list);
        var buffer = new byte[BufferSize];
        var length = 0;
        for (var isLast = false; !isLast;)
        {
            length += json.ReadAtLeast(buffer.AsSpan(length), buffer.Length - length, throwOnEndOfStream: false);
            isLast = length < buffer.Length;
            var (items, used) = scanner.Scan(buffer.AsSpan(0, length), isLast);
            foreach (var item in items)
                yield return item;

            // What is left is the beginning of an item. If it fills the buffer, that has to grow.
            buffer.AsSpan(used..length).CopyTo(buffer);
            length -= used;
            if (length == buffer.Length)
                Array.Resize(ref buffer, 2 * length);
        }
    }

    private sealed class Scanner<T>(string list)
    {
        private JsonReaderState _state;
        private bool _isInList;

        /// <summary>The items that are whole in this piece of the text, and how much of it is done with.</summary>
        public (List<T> Items, int Used) Scan(ReadOnlySpan<byte> piece, bool isLast)
        {
            var items = new List<T>();
            var done = new Utf8JsonReader(piece, isLast, _state);
            for (var reader = done; reader.Read(); done = reader)
            {
                var start = (int)reader.TokenStartIndex;
                if (reader.TokenType == JsonTokenType.PropertyName)
                {
                    _isInList = reader.ValueTextEquals(list);
                }
                else if (reader is { TokenType: JsonTokenType.StartObject, CurrentDepth: 2 })
                {
                    if (!reader.TrySkip())
                        break;
                    if (_isInList)
                        items.Add(ResponseJson.Read<T>(piece[start..(int)reader.BytesConsumed]));
                }
            }

            _state = done.CurrentState;
            return (items, (int)done.BytesConsumed);
        }
    }
}
