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
/// Format 2 lets an entry go on with its priority, and with the count of its operations and each of them: flags, and then the name,
/// the remaining quantity and the machine that it has. A block that needs neither is written in format 1.
/// </remarks>
public static class OrderCodec
{
    private const byte PlainFormat = 1;
    private const byte ShopFormat = 2;

    [Flags]
    private enum Has : byte
    {
        Nothing = 0,
        Id = 1,
        Content = 2,
        Release = 4,
        Due = 8,
        Priority = 16,
        Operations = 32,
    }

    [Flags]
    private enum OperationHas : byte
    {
        Nothing = 0,
        Name = 1,
        Remaining = 2,
        Machine = 4,
    }

    /// <summary>At least one block, each closed once it has reached <paramref name="blockBytes"/>.</summary>
    public static List<byte[]> Encode(IEnumerable<BookEntry> entries, Factory factory, long nextSequence, int blockBytes = 1 << 20)
    {
        var blocks = new List<byte[]>();
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        using var source = entries.GetEnumerator();
        var products = new Dictionary<int, int>();
        var more = source.MoveNext();
        while (more || blocks.Count == 0)
        {
            stream.SetLength(0);
            products.Clear();
            writer.Write(PlainFormat);
            writer.Write7BitEncodedInt64(nextSequence);
            for (; more && stream.Length < blockBytes; more = source.MoveNext())
            {
                var has = Write(writer, source.Current, factory, products);
                if ((has & (Has.Priority | Has.Operations)) != 0)
                    stream.GetBuffer()[0] = ShopFormat;
            }

            blocks.Add(stream.ToArray());
        }

        return blocks;
    }

    /// <summary>Passes on each entry in turn, and returns the next sequence number.</summary>
    public static long Decode(byte[] block, Factory factory, Action<BookEntry> take)
    {
        using var reader = new BinaryReader(new MemoryStream(block), Encoding.UTF8);
        if (reader.ReadByte() is not (PlainFormat or ShopFormat))
            throw new StorageException($"Stored orders have the format {block[0]}, which this release does not know.");

        var nextSequence = reader.Read7BitEncodedInt64();
        var products = new List<int>();
        while (reader.BaseStream.Position < block.Length)
            take(Read(reader, factory, products));
        return nextSequence;
    }

    private static Has FlagsOf(in Order order) =>
        Has.Content
        | (order.Release is null ? Has.Nothing : Has.Release)
        | (order.Due is null ? Has.Nothing : Has.Due)
        | (order.Priority is null ? Has.Nothing : Has.Priority)
        | (order.Operations is null ? Has.Nothing : Has.Operations);

    private static Has Write(BinaryWriter writer, in BookEntry entry, Factory factory, Dictionary<int, int> products)
    {
        var order = entry.Order;
        var has = (order.Id is null ? Has.Nothing : Has.Id) | (entry.Dropped ? Has.Nothing : FlagsOf(order));
        writer.Write((byte)has);
        if (order.Id is not null)
            writer.Write(order.Id);
        if (entry.Dropped)
            return has;

        writer.Write7BitEncodedInt64(entry.Sequence);
        var isNew = products.TryAdd(order.Product, products.Count);
        writer.Write7BitEncodedInt(products[order.Product]);
        if (isNew)
            writer.Write(factory.Products[order.Product]);

        WriteQuantity(writer, order.Quantity);
        if (order.Release is { } release)
            writer.Write7BitEncodedInt(release.DayNumber);
        if (order.Due is { } due)
            writer.Write7BitEncodedInt(due.DayNumber);
        if (order.Priority is { } priority)
            writer.Write7BitEncodedInt(priority);
        if (order.Operations is { } progress)
            WriteProgress(writer, progress);
        return has;
    }

    private static void WriteProgress(BinaryWriter writer, Progress progress)
    {
        writer.Write7BitEncodedInt(progress.Count);
        foreach (var (name, remaining, machine) in progress)
        {
            var has = (name is null ? OperationHas.Nothing : OperationHas.Name)
                | (remaining is null ? OperationHas.Nothing : OperationHas.Remaining)
                | (machine is null ? OperationHas.Nothing : OperationHas.Machine);
            writer.Write((byte)has);
            if (name is not null)
                writer.Write(name);
            if (remaining is not null)
                WriteQuantity(writer, remaining.Value);
            if (machine is not null)
                writer.Write(machine);
        }
    }

    private static void WriteQuantity(BinaryWriter writer, decimal quantity)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(quantity, bits);
        writer.Write(quantity.Scale);
        writer.Write7BitEncodedInt64(((long)bits[1] << 32) | (uint)bits[0]);
        writer.Write7BitEncodedInt(bits[2]);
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

        return new BookEntry(sequence, new Order(
            id,
            products[number],
            ReadQuantity(reader),
            has.HasFlag(Has.Release) ? DateOnly.FromDayNumber(reader.Read7BitEncodedInt()) : null,
            has.HasFlag(Has.Due) ? DateOnly.FromDayNumber(reader.Read7BitEncodedInt()) : null,
            has.HasFlag(Has.Priority) ? reader.Read7BitEncodedInt() : null,
            has.HasFlag(Has.Operations) ? ReadProgress(reader) : null));
    }

    private static Progress ReadProgress(BinaryReader reader)
    {
        var operations = new OperationProgress[reader.Read7BitEncodedInt()];
        foreach (ref var operation in operations.AsSpan())
        {
            var has = (OperationHas)reader.ReadByte();
            operation = new OperationProgress(
                has.HasFlag(OperationHas.Name) ? reader.ReadString() : null,
                has.HasFlag(OperationHas.Remaining) ? ReadQuantity(reader) : null,
                has.HasFlag(OperationHas.Machine) ? reader.ReadString() : null);
        }

        return new Progress(operations);
    }

    private static decimal ReadQuantity(BinaryReader reader)
    {
        var scale = reader.ReadByte();
        var low = reader.Read7BitEncodedInt64();
        return new decimal((int)low, (int)(low >> 32), reader.Read7BitEncodedInt(), isNegative: false, scale);
    }
}
