using FeasibilityService.Api.Checks;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Api.Json;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Jobs;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Schedules;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Api.Schedules;

/// <summary>Runs the scheduler, and writes its progress and its result in the client's ids and dates.</summary>
internal sealed class ScheduleHandler(Traffic traffic, Limits limits) : JobHandler
{
    public const string Name = "schedule";

    private const int MaxQuotedOrders = 100;

    public override string Kind => Name;

    public override long BytesPerOperation => 1_400;

    public static ScheduleOptions OptionsOf(StoredScheduleOptions stored, Limits limits) =>
        new(Enum.Parse<ScheduleObjective>(stored.Objective, ignoreCase: true), stored.UseReserve, stored.AsOf)
        {
            MaxOperations = limits.ScheduleOperations,
        };

    public override JobResult Run(JobRun run, CancellationToken cancellation)
    {
        var factory = run.Factory;
        var options = OptionsOf(run.Request.OptionsAs<StoredScheduleOptions>(), limits) with
        {
            TimeLimit = TimeSpan.FromSeconds(run.Request.TimeLimitSeconds),
            RequestsNeedCore = traffic.IsBusy,
        };

        // The scheduler keeps to the time limit by itself, and then still has to verify its best.
        var result = Scheduler.Schedule(factory, run.Orders, options, Report, run.Stopped);

        var orders = result.Orders.Select((order, number) => View(order, number, run));
        var quoted = orders.Skip(run.Request.SessionOrders ?? 0).Take(run.Request.SessionId is null ? 0 : MaxQuotedOrders).ToList();
        var findings = result.Proof?.Verdict;
        var summary = new Schedule
        {
            Outcome = result.Outcome,
            Proof = result.Proof?.Kind,
            Shortfall = findings?.ShortfallView(),
            Bottlenecks = findings?.BottleneckViews(factory),
            LateOrders = findings?.LateOrderViews(run),
            LateOrderCount = result.LateOrderCount,
            Finish = View(result.Finish, factory),
            TimeUnit = factory.TimeUnit,
            QuotedOrders = quoted.Count > 0 ? quoted : null,
        };
        var lists = new Schedule { Orders = orders, Runs = result.Runs.Select(work => View(work, run)) };
        return new JobResult(JobStatus.Succeeded, Summary: ResponseJson.Write(summary), Details: LongLists.Pack(lists));

        void Report(ScheduleProgress progress) => run.Report(() => ResponseJson.Write(
            new Schedule { Stage = progress.Stage, LateOrderCount = progress.LateOrderCount, Finish = View(progress.Finish, factory) }));
    }

    private static MomentView? View(Moment? moment, Factory factory) =>
        moment is { } known ? new MomentView(factory.Horizon?.FirstDay(known.Period), known.Offset.Trimmed()) : null;

    private static ScheduledOrderView View(ScheduledOrder scheduled, int number, JobRun run)
    {
        var order = run.Orders[number];
        var finish = View(scheduled.Finish, run.Factory);
        return new ScheduledOrderView(
            run.IndexInRequest(number), order.Id, run.Factory.Products[order.Product], order.Due, finish, scheduled.PeriodsLate);
    }

    private static RunView View(ScheduledRun work, JobRun run)
    {
        var factory = run.Factory;
        var order = run.Orders[work.Order];
        return new RunView(
            run.IndexInRequest(work.Order),
            order.Id,
            factory.Products[order.Product],
            factory.OperationName(work.Operation),
            factory.Machines[work.Machine].Id,
            work.Unit,
            work.Quantity.Trimmed(),
            View(work.Start, factory)!,
            View(work.End, factory)!);
    }
}
