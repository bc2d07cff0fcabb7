using System.Text;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Storage.Databases;

namespace FeasibilityService.Storage.Formats;

/// <summary>The stored form of a list of orders. Released: it may be joined by a new format, never changed.</summary>
/// <remarks>
/// Numbers are unsigned LEB128, and text is its UTF-8 length and bytes. A block is the format (1), the book's next sequence
/// number, and then entries to its end. An entry is its flags; its id, if it has one; and unless it is dropped: its sequence
/// number, its product, its quantity (scale, low 64 bits, high 32 bits), and the day numbers of the dates that it has.
/// Products are numbered in the order of their first use in the block, which is followed by the product's id.
/// </remarks>
public static class OrderCodec
{
    private const byte Format = 1;

    [Flags]
    private enum Has : byte
    {
        Nothing = 0,
        Id = 1,
        Content = 2,
        Release = 4,
        Due = 8,
    }

    /// <summary>At least one block, each closed once it has reached <paramref name="blockBytes"/>.</summary>
    public static List<byte[]> Encode(IEnumerable<BookEntry> entries, Factory factory, long nextSequence, int blockBytes = 1 << 20)
    {
        var blocks = new List<byte[]>();
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        using var source = entries.GetEnumerator();
        var products = new Dictionary<int, int>();
        for (var more = source.MoveNext(); more || blocks.Count == 0; blocks.Add(stream.ToArray()))
        {
            stream.SetLength(0);
            products.Clear();
            writer.Write(Format);
            writer.Write7BitEncodedInt64(nextSequence);
            for (; more && stream.Length < blockBytes; more = source.MoveNext())
                Write(writer, source.Current, factory, products);
        }

        return blocks;
    }

    /// <summary>Passes on each entry in turn, and returns the next sequence number.</summary>
    public static long Decode(byte[] block, Factory factory, Action<BookEntry> take)
    {
        using var reader = new BinaryReader(new MemoryStream(block), Encoding.UTF8);
        if (reader.ReadByte() != Format)
            throw new StorageException($"Stored orders have the format {block[0]}, which this release does not know.");

        var nextSequence = reader.Read7BitEncodedInt64();
        var products = new List<int>();
        while (reader.BaseStream.Position < block.Length)
            take(Read(reader, factory, products));
        return nextSequence;
    }

    private static void Write(BinaryWriter writer, in BookEntry entry, Factory factory, Dictionary<int, int> products)
    {
        var order = entry.Order;
        var dates = (order.Release is null ? Has.Nothing : Has.Release) | (order.Due is null ? Has.Nothing : Has.Due);
        writer.Write((byte)((order.Id is null ? Has.Nothing : Has.Id) | (entry.Dropped ? Has.Nothing : Has.Content | dates)));
        if (order.Id is not null)
            writer.Write(order.Id);
        if (entry.Dropped)
            return;

        writer.Write7BitEncodedInt64(entry.Sequence);
        var isNew = products.TryAdd(order.Product, products.Count);
        writer.Write7BitEncodedInt(products[order.Product]);
        if (isNew)
            writer.Write(factory.Products[order.Product]);

        Span<int> bits = stackalloc int[4];
        decimal.GetBits(order.Quantity, bits);
        writer.Write(order.Quantity.Scale);
        writer.Write7BitEncodedInt64(((long)bits[1] << 32) | (uint)bits[0]);
        writer.Write7BitEncodedInt(bits[2]);
        if (order.Release is { } release)
            writer.Write7BitEncodedInt(release.DayNumber);
        if (order.Due is { } due)
            writer.Write7BitEncodedInt(due.DayNumber);
    }

    private static BookEntry Read(BinaryReader reader, Factory factory, List<int> products)
    {
        var has = (Has)reader.ReadByte();
        var id = has.HasFlag(Has.Id) ? reader.ReadString() : null;
        if (!has.HasFlag(Has.Content))
            return new BookEntry(0, new Order(id, 0, 0), Dropped: true);

        var sequence = reader.Read7BitEncodedInt64();
        var number = reader.Read7BitEncodedInt();
        if (number == products.Count)
        {
            var name = reader.ReadString();
            products.Add(factory.TryFindProduct(name, out var product)
                ? product
                : throw new StorageException($"A stored order has the unknown product '{name}'."));
        }

        var (scale, low, high) = (reader.ReadByte(), reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt());
        return new BookEntry(sequence, new Order(
            id,
            products[number],
            new decimal((int)low, (int)(low >> 32), high, isNegative: false, scale),
            has.HasFlag(Has.Release) ? DateOnly.FromDayNumber(reader.Read7BitEncodedInt()) : null,
            has.HasFlag(Has.Due) ? DateOnly.FromDayNumber(reader.Read7BitEncodedInt()) : null));
    }
}
