using System.Text;
using FeasibilityService.Testing;

namespace FeasibilityService.Storage.Tests;

public sealed class SessionStoreTests(PostgresServer postgres) : StoreTest(postgres)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task A_reader_gets_only_the_log_that_it_has_not_seen(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var created = await CreateSessionAsync();
        var first = await CommitAsync(Next(created, "a", "b"));
        var second = await CommitAsync(Next(first, "c"));

        Assert.Equal("snapshot: empty a b c", await LogAfterAsync(null));
        Assert.Equal("changes: a b c", await LogAfterAsync(created));
        Assert.Equal("changes: c", await LogAfterAsync(first));
        Assert.Equal("changes: ", await LogAfterAsync(second));
        Assert.Equal(second, (await Sessions.ReadAsync("s", second)).Header);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_snapshot_replaces_the_log(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var behind = await CommitAsync(Next(await CreateSessionAsync(), "a"));
        var snapshot = await CommitAsync(Next(behind) with { Log = new OrderLog([Bytes("all"), Bytes("orders")], IsSnapshot: true) });
        await CommitAsync(Next(snapshot, "b"));

        Assert.Equal("snapshot: all orders b", await LogAfterAsync(behind));
        Assert.Equal("changes: b", await LogAfterAsync(snapshot));
        Assert.Equal(3, await CountAsync("session_log"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_reader_that_is_ahead_of_a_restored_database_starts_again(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var session = await CommitAsync(Next(await CreateSessionAsync(), "a"));

        Assert.Equal("snapshot: empty a", await LogAfterAsync(session with { Version = 5 }));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Of_many_commits_on_one_version_one_wins_and_the_rest_leave_nothing(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var session = await CreateSessionAsync();

        var won = await AtOnceAsync(16, i => Sessions.CommitAsync(Next(session, $"{i}") with { Replies = [Reply($"key {i}")] }));

        Assert.Single(won, true);
        Assert.Equal($"changes: {Array.IndexOf(won, true)}", await LogAfterAsync(session));
        Assert.NotNull(await Replies.FindAsync($"key {Array.IndexOf(won, true)}"));
        Assert.Equal(1, await CountAsync("replies"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_taken_key_undoes_the_whole_commit(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var session = await CreateSessionAsync();
        await Replies.AddAsync(Reply("taken"));

        Assert.False(await Sessions.CommitAsync(Next(session, "a") with { Replies = [Reply("before"), Reply("taken"), Reply("after")] }));

        Assert.Equal(session, (await Sessions.ReadAsync("s", null)).Header);
        Assert.Equal((1, 1), (await CountAsync("replies"), await CountAsync("session_log")));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_refusal_is_stored_only_if_it_was_decided_on_the_current_version(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var old = await CreateSessionAsync();
        var current = await CommitAsync(Next(old, "a"));

        Assert.False(await Sessions.CommitAsync(new SessionCommit(old, old.Factory, old, null, [Reply("refused")])));
        Assert.True(await Sessions.CommitAsync(new SessionCommit(current, old.Factory, current, null, [Reply("refused")])));

        Assert.Equal(current, (await Sessions.ReadAsync("s", null)).Header);
        Assert.NotNull(await Replies.FindAsync("refused"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_commit_loses_to_a_new_factory_revision_and_a_rebase_stores_it(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var session = await CreateSessionAsync();
        await Factories.PutAsync("f", Definition("second"));
        Assert.False(await Sessions.CommitAsync(Next(session, "a")));

        var newest = (await Sessions.ReadAsync("s", session)).Newest;
        var rebased = new SessionHeader("s", session.Uid, 1, newest, UseReserve: true, new DateOnly(2027, 1, 5), LogWeight: 7);
        await CommitAsync(new SessionCommit(session, newest, rebased, new OrderLog([Bytes("moved")], IsSnapshot: true), []));

        Assert.Equal(new FactoryRevision("f", 2, Definition("second").Hash), newest);
        Assert.Equal(rebased, (await Sessions.ReadAsync("s", null)).Header);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_session_made_again_under_its_id_is_another_session(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var old = await CreateSessionAsync(uid: 1);
        await CommitAsync(new SessionCommit(old, old.Factory, null, null, []));
        Assert.Null(await Sessions.ReadAsync("s", old));
        Assert.Equal(0, await CountAsync("session_log"));

        await CreateSessionAsync(uid: long.MinValue + 1);

        Assert.False(await Sessions.CommitAsync(Next(old, "a")));
        Assert.Equal("snapshot: empty", await LogAfterAsync(old));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Creating_stores_nothing_when_the_id_or_the_key_is_taken_or_the_factory_is_gone(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var other = await CreateSessionAsync() with { Id = "other", Uid = 3 };
        await Replies.AddAsync(Reply("taken"));

        Assert.False(await Sessions.CreateAsync(other with { Id = "s" }, [[]], Reply("unused")));
        Assert.False(await Sessions.CreateAsync(other, [[]], Reply("taken")));
        Assert.False(await Sessions.CreateAsync(other with { Factory = other.Factory with { Id = "gone" } }, [[]], null));

        Assert.Equal(["s"], await Sessions.ListAsync("", 10));
        Assert.Equal(1, await CountAsync("replies"));
    }

    private static SessionCommit Next(SessionHeader before, params string[] blocks) => new(
        before,
        before.Factory,
        before with { Version = before.Version + 1, LogWeight = before.LogWeight + blocks.Length },
        new OrderLog([.. blocks.Select(Bytes)], IsSnapshot: false),
        []);

    private async Task<SessionHeader?> CommitAsync(SessionCommit commit)
    {
        Assert.True(await Sessions.CommitAsync(commit));
        return commit.After;
    }

    private async Task<string> LogAfterAsync(SessionHeader? known)
    {
        var log = (await Sessions.ReadAsync("s", known)).Log;
        return $"{(log.IsSnapshot ? "snapshot" : "changes")}: {string.Join(' ', log.Blocks.Select(Encoding.UTF8.GetString))}";
    }
}
