using System.Text.Json.Nodes;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Api.Json;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Jobs;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace FeasibilityService.Api.Tests;

/// <summary>A kind of job that is nothing but a handler, beside the allocations.</summary>
public sealed class JobKindTests
{
    [Fact]
    public async Task It_gets_its_plan_shows_progress_and_may_return_its_best_when_time_is_up()
    {
        using var handler = new Counting();
        using var service = HostedService.With(services => services.AddSingleton<JobHandler>(handler));
        var api = service.Client;
        await api.ExpectAsync(
            201, "PUT /factories/f", "{ 'machines': [{ 'id': 'A', 'capacity': 9 }], 'routings': [{ 'product': 'P', 'machines': ['A'] }] }");
        await api.ExpectAsync(201, "POST /sessions", "{ 'id': 's', 'factoryId': 'f' }");
        await api.ExpectAsync(200, "PUT /sessions/s/orders/a", "{ 'product': 'P', 'quantity': 1 }");
        var jobs = service.Services.GetRequiredService<JobService>();
        var caller = new Caller(new Faults(), CancellationToken.None);
        var plan = await service.Services.GetRequiredService<SessionService>().CopyAsync("s", "sessionId", caller);
        var key = new JobKey(handler.Kind, "same");
        async Task<JsonNode> ReadAsync(JobParts parts, double seconds)
        {
            var job = await jobs.GetAsync(key, parts, TimeSpan.FromSeconds(seconds), default);
            return JsonNode.Parse((await new JobReply(job).InOnePieceAsync()).Body);
        }

        OrderRequest[] more = [new() { Product = "P", Quantity = 2 }];
        await jobs.EnqueueAsync(new NewJob(key, plan, more, UseReserve: false, new { }, TimeLimitSeconds: 0.1m), caller);
        (await api.AllocateAsync("{ 'id': 'same', 'sessionId': 's' }")).Has("{ 'status': 'succeeded' }");
        var running = await ReadAsync(JobParts.All, 0);
        while (running["seen"] is null && running["finishedAt"] is null)
            running = await ReadAsync(JobParts.All, 0.1);
        handler.Gate.Set();

        var whole = await ReadAsync(JobParts.All, 120);
        var summary = await ReadAsync(JobParts.Summary, 0);
        Assert.Equal(("running", 2), ((string)running["status"], (int)running["seen"]));
        Assert.Equal(("succeeded", 3, 2, null), ((string)whole["status"], (int)whole["total"], (int)whole["list"][1], whole["seen"]));
        Assert.Equal((3, null), ((int)summary["total"], summary["list"]));
    }

    private sealed class Counting : JobHandler, IDisposable
    {
        public ManualResetEventSlim Gate { get; } = new();

        public override string Kind => "count";

        public override JobResult Run(JobRun run, CancellationToken cancellation)
        {
            run.Report(() => ResponseJson.Write(new { seen = run.Orders.Count }));
            Gate.Wait(run.Stopped);
            cancellation.WaitHandle.WaitOne();
            var list = run.Orders.Select(order => order.Quantity);
            var summary = ResponseJson.Write(new { total = list.Sum() });
            return new JobResult(JobStatus.Succeeded, null, summary, ResponseJson.Write(new { list }));
        }

        public void Dispose() => Gate.Dispose();
    }
}
