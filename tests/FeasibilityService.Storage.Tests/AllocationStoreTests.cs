using FeasibilityService.Testing;

namespace FeasibilityService.Storage.Tests;

public sealed class AllocationStoreTests(PostgresServer postgres) : StoreTest(postgres)
{
    private static readonly TimeSpan Term = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(1);

    [Theory, OnSqlite, OnPostgres]
    public async Task The_oldest_allocation_runs_first_and_its_result_replaces_its_input(DatabaseKind kind)
    {
        await OpenAsync(kind);
        var created = Time.GetUtcNow();
        await EnqueueAsync("z");
        Time.Advance(Moment);
        await EnqueueAsync("a");

        var lease = await Allocations.ClaimAsync(Term);
        Assert.Equal(("z", 1, "request z"), (lease.Id, lease.Attempt, lease.Request));
        Assert.Equal(Bytes("orders z"), lease.Input.Orders);
        Assert.True(await Allocations.RenewAsync(lease, Term, "Solving"));
        var running = new StoredAllocation("z", AllocationStatus.Running, "Solving", created, null, "request z", null);
        Assert.Equal(running, await Allocations.FindAsync("z"));

        Assert.True(await Allocations.FinishAsync(lease, AllocationStatus.Succeeded, Bytes("result")));
        var finished = running with { Status = AllocationStatus.Succeeded, Stage = null, FinishedAt = Time.GetUtcNow() };
        Assert.Equal([finished], await Allocations.ListAsync("a", 10));
        Assert.Equal(Bytes("result"), (await Allocations.FindAsync("z")).Result);
        Assert.Equal(1, await CountAsync("allocation_inputs"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Workers_who_claim_at_once_never_share_an_allocation(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await AtOnceAsync(6, i => EnqueueAsync($"{i}"));

        var leases = await AtOnceAsync(16, _ => Allocations.ClaimAsync(Term));

        Assert.Equal(["0", "1", "2", "3", "4", "5"], leases.OfType<AllocationLease>().Select(lease => lease.Id).Order());
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_lapsed_lease_is_taken_over_and_its_holder_can_do_no_more(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await EnqueueAsync("a");
        var old = await Allocations.ClaimAsync(Term);
        Time.Advance(Term - Moment);
        await Allocations.RenewAsync(old, Term, null);
        Time.Advance(Term - Moment);
        Assert.Null(await Allocations.ClaimAsync(Term));

        Time.Advance(Moment);
        var current = await Allocations.ClaimAsync(Term);

        Assert.Equal(2, current.Attempt);
        Assert.False(await Allocations.RenewAsync(old, Term, null));
        Assert.False(await Allocations.FinishAsync(old, AllocationStatus.Failed, []));
        await Allocations.ReleaseAsync(old);
        Assert.True(await Allocations.FinishAsync(current, AllocationStatus.Succeeded, []));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_crash_counts_as_an_attempt_and_a_release_does_not(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await EnqueueAsync("a");

        await Allocations.ReleaseAsync(await Allocations.ClaimAsync(Term));
        Assert.Equal(AllocationStatus.Queued, (await Allocations.FindAsync("a")).Status);
        Assert.Equal(1, (await Allocations.ClaimAsync(Term)).Attempt);

        await Allocations.ExpireLeasesAsync();
        Assert.Equal(2, (await Allocations.ClaimAsync(Term)).Attempt);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Cancelling_and_deleting_end_the_lease(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await EnqueueAsync("cancelled");
        await EnqueueAsync("deleted");
        AllocationLease[] leases = [await Allocations.ClaimAsync(Term), await Allocations.ClaimAsync(Term)];

        Assert.Equal((true, false), (await Allocations.CancelAsync("cancelled"), await Allocations.CancelAsync("cancelled")));
        Assert.Equal((true, false), (await Allocations.DeleteAsync("deleted"), await Allocations.DeleteAsync("deleted")));

        foreach (var lease in leases)
        {
            Assert.False(await Allocations.RenewAsync(lease, Term, null));
            Assert.False(await Allocations.FinishAsync(lease, AllocationStatus.Succeeded, []));
        }

        Time.Advance(Term);
        Assert.Null(await Allocations.ClaimAsync(Term));
        Assert.Equal(AllocationStatus.Cancelled, Assert.Single(await Allocations.ListAsync("", 10)).Status);
        Assert.Equal(0, await CountAsync("allocation_inputs"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Nothing_is_queued_when_the_id_or_the_key_is_taken_or_the_queue_is_full(DatabaseKind kind)
    {
        await OpenAsync(kind);
        Assert.True(await EnqueueAsync("a", reply: Reply("taken")));

        Assert.False(await EnqueueAsync("a", reply: Reply("unused")));
        Assert.False(await EnqueueAsync("b", reply: Reply("taken")));
        Assert.False(await EnqueueAsync("b", mostUnfinished: 1, Reply("unused")));
        Assert.Equal((1, 1), (await CountAsync("allocations"), await CountAsync("replies")));

        await Allocations.CancelAsync("a");
        Assert.True(await EnqueueAsync("b", mostUnfinished: 1));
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
            await Allocations.CancelAsync(id);
        }

        Assert.Equal(0, await Allocations.PruneAsync(day, keep: 3));
        Assert.Equal(1, await Allocations.PruneAsync(day, keep: 2));
        Time.Advance(day - Moment);
        Assert.Equal(1, await Allocations.PruneAsync(day, keep: 2));

        Assert.Equal(["3", "unfinished"], (await Allocations.ListAsync("", 10)).Select(allocation => allocation.Id));
    }

    private async Task<bool> EnqueueAsync(string id, int mostUnfinished = 100, StoredReply? reply = null)
    {
        await Factories.PutAsync("f", Definition("first"));
        var input = new AllocationInput(Definition("first").Hash, Bytes($"orders {id}"));
        return await Allocations.EnqueueAsync(id, $"request {id}", input, mostUnfinished, reply);
    }
}
