using FeasibilityService.Testing;

namespace FeasibilityService.Storage.Tests;

public sealed class ReplyStoreTests(PostgresServer postgres) : StoreTest(postgres)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task A_reply_comes_back_as_it_was_stored(DatabaseKind kind)
    {
        await OpenAsync(kind);
        StoredReply[] replies = [new("鍵 1", "a", 201, [0, 255, 39], Version: 1L << 40, "/sessions/a%2Fb"), new("bare", "b", 204, [])];

        foreach (var reply in replies)
        {
            Assert.True(await Replies.AddAsync(reply));
            Assert.Equivalent(reply, await Replies.FindAsync(reply.Key), strict: true);
        }

        Assert.Null(await Replies.FindAsync("BARE"));
        Assert.Equivalent(replies, await Replies.FindAllAsync(["鍵 1", "unknown", "bare"]), strict: true);
        Assert.Empty(await Replies.FindAllAsync([]));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Of_many_who_race_for_a_key_one_gets_it(DatabaseKind kind)
    {
        await OpenAsync(kind);

        var added = await AtOnceAsync(16, i => Replies.AddAsync(Reply("key", $"request {i}")));

        Assert.Single(added, true);
        Assert.Equal($"request {Array.IndexOf(added, true)}", (await Replies.FindAsync("key")).Fingerprint);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_key_is_kept_for_24_hours_and_is_then_free(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await Replies.AddAsync(Reply("key", "first"));

        Time.Advance(TimeSpan.FromHours(24) - TimeSpan.FromMilliseconds(1));
        Assert.Equal(0, await Replies.PruneAsync(10));
        Assert.False(await Replies.AddAsync(Reply("key", "second")));
        Assert.Equal("first", (await Replies.FindAsync("key")).Fingerprint);

        Time.Advance(TimeSpan.FromMilliseconds(1));
        Assert.Null(await Replies.FindAsync("key"));
        Assert.True(await Replies.AddAsync(Reply("key", "second")));
        Assert.Equal("second", (await Replies.FindAsync("key")).Fingerprint);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Pruning_takes_expired_keys_a_few_at_a_time(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await AtOnceAsync(5, i => Replies.AddAsync(Reply($"old {i}")));
        Time.Advance(ReplyStore.Lifetime);
        await Replies.AddAsync(Reply("new"));

        Assert.Equal((3, 2, 0), (await Replies.PruneAsync(3), await Replies.PruneAsync(3), await Replies.PruneAsync(3)));
        Assert.NotNull(await Replies.FindAsync("new"));
    }
}
