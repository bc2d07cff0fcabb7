using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Storage.Databases;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Storage.Tests;

public sealed class OrderCodecTests
{
    private static readonly Factory Shop = Making("P", "旋盤", "Q");

    [Fact]
    public void The_bytes_are_those_of_the_released_format()
    {
        BookEntry[] entries =
        [
            new(5, new Order("a", 2, 1.5m, Due: DateOnly.FromDayNumber(128))),
            new(0, new Order("b", 0, 0), Dropped: true),
            new(6, new Order(null, 2, 300, Release: DateOnly.FromDayNumber(1))),
        ];

        // Worked out from the description of the format: the header, and then one entry a line.
        byte[] expected =
        [
            1, 7,
            11, 1, (byte)'a', 5, 0, 1, (byte)'Q', 1, 15, 0, 0x80, 1,
            1, 1, (byte)'b',
            6, 6, 0, 0, 0xAC, 2, 0, 1,
        ];
        Assert.Equal(expected, Assert.Single(OrderCodec.Encode(entries, Shop, nextSequence: 7)));
        Assert.Equal(entries, Decode([expected], Shop, nextSequence: 7));
    }

    [Fact]
    public void Only_a_block_with_a_priority_or_progress_has_the_second_format()
    {
        var progress = new Progress([new("x", 0.5m), new(null, Machine: "M")]);
        BookEntry[] entries = [new(5, new Order("a", 2, 1, Priority: 3, Operations: progress)), new(6, new Order("b", 2, 1))];

        byte[][] expected =
        [
            [2, 7, 51, 1, (byte)'a', 5, 0, 1, (byte)'Q', 0, 1, 0, 3, 2, 3, 1, (byte)'x', 1, 5, 0, 4, 1, (byte)'M'],
            [1, 7, 3, 1, (byte)'b', 6, 0, 1, (byte)'Q', 0, 1, 0],
        ];
        Assert.Equal(expected, OrderCodec.Encode(entries, Shop, nextSequence: 7, blockBytes: 3));
        Assert.Equal(entries, Decode([.. expected], Shop, nextSequence: 7));
    }

    [Theory]
    [InlineData(16)]
    [InlineData(1000)]
    [InlineData(int.MaxValue)]
    public void Any_orders_come_back_exactly_however_they_are_cut_into_blocks(int blockBytes)
    {
        var random = new Random(blockBytes);
        DateOnly? Date() => random.Next(2) == 0 ? null : DateOnly.FromDayNumber(random.Next(DateOnly.MaxValue.DayNumber));
        int Bits() => random.Next(3) == 0 ? 0 : random.Next(int.MinValue, int.MaxValue);
        decimal Quantity() => new(Bits(), Bits(), Bits(), isNegative: false, (byte)random.Next(29));
        var entries = Enumerable.Range(0, 2000)
            .Select(i => new BookEntry(random.NextInt64(), new Order($"WH/MO/{i} 🔧", random.Next(3), Quantity(), Date(), Date())))
            .ToArray();

        var blocks = OrderCodec.Encode(entries, Shop, long.MaxValue, blockBytes);

        Assert.Equal(entries, Decode(blocks, Shop, long.MaxValue));
        Assert.All(blocks, block => Assert.InRange(block.Length, 1, blockBytes + 100L));
    }

    [Fact]
    public void No_orders_still_make_a_block() => Assert.Empty(Decode([Assert.Single(OrderCodec.Encode([], Shop, 3))], Shop, 3));

    [Fact]
    public void Products_are_stored_by_id_and_not_by_position()
    {
        var blocks = OrderCodec.Encode([new BookEntry(0, new Order("a", 2, 1))], Shop, 1);

        Assert.Equal(0, Assert.Single(Decode(blocks, Making("Q"), 1)).Order.Product);
        Assert.Contains("'Q'", Assert.Throws<StorageException>(() => Decode(blocks, Making("P"), 1)).Message);
    }

    [Fact]
    public void An_unknown_format_is_refused() =>
        Assert.Contains("format 3", Assert.Throws<StorageException>(() => Decode([[3, 0]], Shop, 0)).Message);

    private static Factory Making(params string[] products) => new([new Machine("M", 1)], [.. products.Select(p => new Routing(p, [0]))]);

    private static List<BookEntry> Decode(List<byte[]> blocks, Factory factory, long nextSequence)
    {
        var entries = new List<BookEntry>();
        foreach (var block in blocks)
            Assert.Equal(nextSequence, OrderCodec.Decode(block, factory, entries.Add));
        return entries;
    }
}
