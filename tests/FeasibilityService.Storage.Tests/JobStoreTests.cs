using FeasibilityService.Testing;

namespace FeasibilityService.Storage.Tests;

public sealed class JobStoreTests(PostgresServer postgres) : StoreTest(postgres)
{
    private static readonly TimeSpan Term = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(1);

    [Theory, OnSqlite, OnPostgres]
    public async Task The_oldest_job_runs_first_and_its_result_replaces_its_input(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var created = Time.GetUtcNow();
        await EnqueueAsync("z");
        Time.Advance(Moment);
        await EnqueueAsync("a");

        var lease = await Jobs.ClaimAsync(Term);
        Assert.Equal((Key("z"), 1, "factory z"), (lease.Key, lease.Attempt, lease.Request.FactoryId));
        Assert.Equal(Bytes("orders z"), lease.Input.Orders);
        Assert.True(await Jobs.RenewAsync(lease, Term, Bytes("progress")));
        var running = await Jobs.FindAsync(Key("z"), JobParts.All);
        Assert.Equal((new JobResult(JobStatus.Running), created, null), (running.Result, running.CreatedAt, running.FinishedAt));
        Assert.Equal(Bytes("progress"), running.Progress);

        var result = new JobResult(JobStatus.Succeeded, "error", Bytes("summary"), Bytes("details"));
        Assert.True(await Jobs.FinishAsync(lease, result));
        var listed = Assert.Single(await Jobs.ListAsync("allocation", "a", 10));
        Assert.Equal((new JobResult(JobStatus.Succeeded), Time.GetUtcNow(), null), (listed.Result, listed.FinishedAt, listed.Progress));
        Assert.Equivalent(result, (await Jobs.FindAsync(Key("z"), JobParts.All)).Result, strict: true);
        Assert.Equivalent(result with { Details = null }, (await Jobs.FindAsync(Key("z"), JobParts.Summary)).Result, strict: true);
        Assert.Equal(1, await CountAsync("job_inputs"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Workers_who_claim_at_once_never_share_a_job(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await AtOnceAsync(6, i => EnqueueAsync($"{i}"));

        var leases = await AtOnceAsync(16, _ => Jobs.ClaimAsync(Term));

        Assert.Equal(["0", "1", "2", "3", "4", "5"], leases.OfType<JobLease>().Select(lease => lease.Key.Id).Order());
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_lapsed_lease_is_taken_over_and_its_holder_can_do_no_more(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await EnqueueAsync("a");
        var old = await Jobs.ClaimAsync(Term);
        Time.Advance(Term - Moment);
        await Jobs.RenewAsync(old, Term, null);
        Time.Advance(Term - Moment);
        Assert.Null(await Jobs.ClaimAsync(Term));

        Time.Advance(Moment);
        var current = await Jobs.ClaimAsync(Term);

        Assert.Equal(2, current.Attempt);
        Assert.False(await Jobs.RenewAsync(old, Term, null));
        Assert.False(await Jobs.FinishAsync(old, new JobResult(JobStatus.Failed)));
        await Jobs.ReleaseAsync(old);
        Assert.True(await Jobs.FinishAsync(current, new JobResult(JobStatus.Succeeded)));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_crash_counts_as_an_attempt_and_a_release_does_not(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await EnqueueAsync("a");

        await Jobs.ReleaseAsync(await Jobs.ClaimAsync(Term));
        Assert.Equal(JobStatus.Queued, (await Jobs.FindAsync(Key("a"), JobParts.None)).Result.Status);
        Assert.Equal(1, (await Jobs.ClaimAsync(Term)).Attempt);

        await Jobs.ExpireLeasesAsync();
        Assert.Equal(2, (await Jobs.ClaimAsync(Term)).Attempt);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Cancelling_and_deleting_end_the_lease(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await EnqueueAsync("cancelled");
        await EnqueueAsync("deleted");
        JobLease[] leases = [await Jobs.ClaimAsync(Term), await Jobs.ClaimAsync(Term)];

        Assert.Equal((true, false), (await Jobs.CancelAsync(Key("cancelled")), await Jobs.CancelAsync(Key("cancelled"))));
        Assert.Equal((true, false), (await Jobs.DeleteAsync(Key("deleted")), await Jobs.DeleteAsync(Key("deleted"))));

        foreach (var lease in leases)
        {
            Assert.False(await Jobs.RenewAsync(lease, Term, null));
            Assert.False(await Jobs.FinishAsync(lease, new JobResult(JobStatus.Succeeded)));
        }

        Time.Advance(Term);
        Assert.Null(await Jobs.ClaimAsync(Term));
        Assert.Equal(JobStatus.Cancelled, Assert.Single(await Jobs.ListAsync("allocation", "", 10)).Result.Status);
        Assert.Equal(0, await CountAsync("job_inputs"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Nothing_is_queued_when_the_id_or_the_key_is_taken_or_the_queue_is_full(DatabaseKind kind)
    {
        await OpenAsync(kind);
        Assert.True(await EnqueueAsync("a", reply: Reply("taken")));

        Assert.False(await EnqueueAsync("a", reply: Reply("unused")));
        Assert.False(await EnqueueAsync("b", reply: Reply("taken")));
        Assert.False(await EnqueueAsync("b", maxUnfinished: 1, Reply("unused")));
        Assert.Equal((1, 1), (await CountAsync("jobs"), await CountAsync("replies")));

        await Jobs.CancelAsync(Key("a"));
        Assert.True(await EnqueueAsync("b", maxUnfinished: 1));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Pruning_goes_by_count_and_by_age_and_spares_the_unfinished(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var day = TimeSpan.FromDays(1);
        await EnqueueAsync("unfinished");
        foreach (var (id, pause) in new[] { ("1", TimeSpan.Zero), ("2", TimeSpan.Zero), ("3", Moment) })
        {
            Time.Advance(pause);
            await EnqueueAsync(id);
            await Jobs.CancelAsync(Key(id));
        }

        Assert.Equal(0, await Jobs.PruneAsync(day, keep: 3));
        Assert.Equal(1, await Jobs.PruneAsync(day, keep: 2));
        Time.Advance(day - Moment);
        Assert.Equal(1, await Jobs.PruneAsync(day, keep: 2));

        Assert.Equal(["3", "unfinished"], (await Jobs.ListAsync("allocation", "", 10)).Select(job => job.Key.Id));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Kinds_share_the_queue_and_not_their_ids(DatabaseKind kind)
    {
        await OpenAsync(kind);
        Assert.True(await EnqueueAsync("a"));
        Time.Advance(Moment);
        Assert.True(await EnqueueAsync("a", kind: "repair"));
        Assert.False(await EnqueueAsync("b", maxUnfinished: 2, kind: "repair"));

        Assert.True(await Jobs.DeleteAsync(Key("a")));

        Assert.Empty(await Jobs.ListAsync("allocation", "", 10));
        Assert.Equal(Key("a", "repair"), (await Jobs.ClaimAsync(Term)).Key);
    }

    private async Task<bool> EnqueueAsync(string id, int maxUnfinished = 100, StoredReply? reply = null, string kind = "allocation")
    {
        await Factories.CreateAsync("f", Definition("first"), null);
        var input = new JobInput(Definition("first").Hash, Bytes($"orders {id}"));
        return await Jobs.EnqueueAsync(Key(id, kind), Request($"factory {id}"), input, maxUnfinished, reply);
    }
}
