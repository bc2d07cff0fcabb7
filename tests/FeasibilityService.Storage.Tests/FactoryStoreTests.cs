using FeasibilityService.Testing;

namespace FeasibilityService.Storage.Tests;

public sealed class FactoryStoreTests(PostgresServer postgres) : StoreTest(postgres)
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    [Theory, OnSqlite, OnPostgres]
    public async Task Only_changed_content_makes_a_revision(DatabaseKind kind)
    {
        await OpenAsync(kind);

        foreach (var (content, revision) in new[] { ("first", 1), ("first", 1), ("second", 2), ("first", 3) })
        {
            await Factories.PutAsync("f", Definition(content));
            Assert.Equal(revision, (await Factories.FindAsync("f")).Number);
        }

        Assert.Equal(Bytes("first"), await Factories.FindDefinitionAsync((await Factories.FindAsync("f")).Hash));
        Assert.Equal(2, await CountAsync("definitions"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Of_simultaneous_writes_on_one_revision_exactly_one_holds(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await Factories.PutAsync("f", Definition("first"));
        var first = await Factories.FindAsync("f");

        var won = await AtOnceAsync(12, i => Factories.ReplaceAsync(first, Definition($"content {i}"), Reply($"key {i}")));

        Assert.Single(won, true);
        Assert.Equal(new FactoryRevision("f", 2, Definition($"content {won.ToList().IndexOf(true)}").Hash), await Factories.FindAsync("f"));
        Assert.Equal((2, 1), (await CountAsync("definitions"), await CountAsync("replies")));
        Assert.Equal(Deletion.Outdated, await Factories.DeleteAsync(first));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Creating_stores_nothing_when_the_id_or_the_key_is_taken(DatabaseKind kind)
    {
        await OpenAsync(kind);
        Assert.True(await Factories.CreateAsync("f", Definition("first"), Reply("used")));

        Assert.False(await Factories.CreateAsync("f", Definition("second"), Reply("unused")));
        Assert.False(await Factories.CreateAsync("g", Definition("third"), Reply("used")));

        Assert.Equal((1, 1, 1), (await CountAsync("factories"), await CountAsync("definitions"), await CountAsync("replies")));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Lists_go_by_code_point(DatabaseKind kind)
    {
        await OpenAsync(kind);
        string[] ids = ["A", "B", "a", "a/b", "ä", "旋盤 1"];
        await AtOnceAsync(ids.Length, i => Factories.CreateAsync(ids[^(i + 1)], Definition("same"), null));

        Assert.Equal(ids, (await Factories.ListAsync("", 10)).Select(factory => factory.Id));
        Assert.Equal(["a", "a/b"], (await Factories.ListAsync("B", 2)).Select(factory => factory.Id));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_factory_is_deleted_only_once_no_session_uses_it(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var session = await CreateSessionAsync();
        Assert.Equal(Deletion.InUse, await Factories.DeleteAsync(session.Factory));

        await Sessions.CommitAsync(new SessionCommit(session, session.Factory, null, null, []));

        Assert.Equal(Deletion.Deleted, await Factories.DeleteAsync(session.Factory));
        Assert.Equal(Deletion.Outdated, await Factories.DeleteAsync(session.Factory));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task When_deleting_a_factory_races_with_opening_a_session_exactly_one_succeeds(DatabaseKind kind)
    {
        await OpenAsync(kind);
        for (var round = 1; round <= 60; round++)
        {
            var id = $"round {round}";
            await Factories.PutAsync(id, Definition("same"));
            var header = new SessionHeader(id, round, 0, await Factories.FindAsync(id), UseReserve: false, AsOf: null, LogWeight: 0);

            var won = await AtOnceAsync(2, async i =>
                i == round % 2
                    ? await Sessions.CreateAsync(header, [[]], null)
                    : await Factories.DeleteAsync(header.Factory) == Deletion.Deleted);

            Assert.Single(won, true);
        }
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_definition_is_pruned_an_hour_after_its_last_use(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await CreateSessionAsync();
        await Factories.PutAsync("f", Definition("allocated"));
        await Jobs.EnqueueAsync(Key("a"), Request("f"), new JobInput(Definition("allocated").Hash, []), 1, null);
        await Factories.PutAsync("f", Definition("unused"));
        await Factories.PutAsync("f", Definition("newest"));

        Assert.Equal(0, await Factories.PruneAsync());
        Time.Advance(Hour - TimeSpan.FromMilliseconds(1));
        Assert.Equal(0, await Factories.PruneAsync());
        Time.Advance(TimeSpan.FromMilliseconds(1));
        Assert.Equal(1, await Factories.PruneAsync());

        Assert.Null(await Factories.FindDefinitionAsync(Definition("unused").Hash));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_definition_that_comes_into_use_again_gets_a_new_hour(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await Factories.PutAsync("f", Definition("old"));
        await Factories.PutAsync("f", Definition("new"));
        await Factories.PruneAsync();
        await Jobs.EnqueueAsync(Key("a"), Request("f"), new JobInput(Definition("old").Hash, []), 1, null);
        Time.Advance(Hour);
        await Factories.PruneAsync();

        await Jobs.CancelAsync(Key("a"));

        Assert.Equal(0, await Factories.PruneAsync());
        Time.Advance(Hour);
        Assert.Equal(1, await Factories.PruneAsync());
    }
}
