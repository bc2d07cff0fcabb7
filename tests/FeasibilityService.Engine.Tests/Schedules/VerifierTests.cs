using FeasibilityService.Core;
using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Schedules;

namespace FeasibilityService.Engine.Tests.Schedules;

/// <summary>One valid schedule, written out, and one way to break each rule.</summary>
public class VerifierTests
{
    private static readonly DateOnly Friday = new(2027, 3, 5);

    private static readonly Factory Factory = new(
        [new("Saws", 8, Units: 2), new("Kiln", 10, Speed: 0.5m), new("Hired saw", 8, Reserve: true), new("Old saw", 8)],
        [
            new Routing("Board", [0, 2, 3], "cut", 1, Setup: 2, Rules: new OperationRules(Step: 1, WaitPeriods: 1)),
            new Routing("Board", [1], "dry", 0.5m, Rules: new OperationRules(Step: 2, Split: false, BatchSize: 4)),
        ],
        new Horizon(Friday, Bucket.Day, 7, Enum.GetValues<DayOfWeek>().Except([DayOfWeek.Saturday, DayOfWeek.Sunday]).ToHashSet()));

    private static readonly Order Order = new(null, 0, 10, Due: Friday.AddDays(5));

    private static readonly ScheduledRun[] Runs =
    [
        new(0, 0, 0, 1, 7, new Moment(0, 0), new Moment(3, 1)),
        new(0, 0, 0, 2, 3, new Moment(0, 0), new Moment(0, 5)),
        new(0, 1, 1, 1, 10, new Moment(4, 1), new Moment(5, 3)),
    ];

    private static readonly ScheduleResult Valid = new(ScheduleOutcome.OnTime, null, 0, new Moment(5, 3), [new(new Moment(5, 3), 0)], Runs);

    [Fact]
    public void A_valid_schedule_passes() => Assert.Null(Record.Exception(() => Verify(Valid, Order)));

    [Fact]
    public void A_run_that_breaks_a_rule_is_named()
    {
        Rejects("overlap", With(1, Runs[1] with { Unit = 1 }));
        Rejects("does not exist", With(1, Runs[1] with { Unit = 3 }));
        Rejects("wrong machine", With(1, Runs[1] with { Machine = 1, Unit = 1 }));
        Rejects("wrong machine", With(1, Runs[1] with { Machine = 2, Unit = 1 }));
        Rejects("add up", With(1, Runs[1] with { Quantity = 2 }));
        Rejects("too little time", With(1, Runs[1] with { End = new Moment(0, 4.9999m) }));
        Rejects("too little time", With(0, Runs[0] with { End = new Moment(2, 8) }));
        Rejects("too little time", With(2, Runs[2] with { End = new Moment(5, 1) }));
        Rejects("lower step", With(2, Runs[2] with { Start = new Moment(4, 0.5m) }));
        Rejects("part of a piece", Valid with { Runs = [Runs[0] with { Quantity = 6.5m }, Runs[1] with { Quantity = 3.5m }, Runs[2]] });
        var second = new ScheduledRun(0, 1, 1, 1, 2, new Moment(5, 3), new Moment(5, 7));
        Rejects("may not be", Valid with { Runs = [Runs[0], Runs[1], Runs[2] with { Quantity = 8 }, second] });
    }

    [Fact]
    public void The_terms_of_the_order_are_held_against_its_runs()
    {
        Rejects("release", Valid, Order with { Release = Friday.AddDays(1) });
        Rejects("misstated", Valid, Order with { Due = Friday.AddDays(4) });
        Rejects("wrong machine", Valid, Order with { Operations = new Progress([new OperationProgress("cut", Machine: "Old saw")]) });
        Rejects("no unfinished operation", Valid, Order with { Operations = new Progress([new OperationProgress("cut", Remaining: 0)]) });
    }

    [Fact]
    public void The_summary_has_to_follow_from_the_runs()
    {
        Rejects("not the end of its work", Valid with { Orders = [new(new Moment(5, 2), 0)] });
        Rejects("no unfinished operation", Valid with { Orders = [new(null, null)] });
        Rejects("miscounts", Valid with { LateOrderCount = 1 });
        Rejects("contradicts its dates", Valid with { Outcome = ScheduleOutcome.Unproven });
        Rejects("contradicts its proof", Valid with { Proof = new ScheduleProof(ProofKind.ExhaustedSearch) });
        Rejects("not the last order's", Valid with { Finish = new Moment(5, 4) });
    }

    private static ScheduleResult With(int index, ScheduledRun run) =>
        Valid with { Runs = [.. Runs[..index], run, .. Runs[(index + 1)..]] };

    private static void Verify(ScheduleResult result, Order order) =>
        new ScheduleVerifier(Factory, [order], new ScheduleOptions()).Verify(result, default);

    private static void Rejects(string fault, ScheduleResult result, Order? order = null) =>
        Assert.Contains(fault, Assert.Throws<SolverException>(() => Verify(result, order ?? Order)).Message, StringComparison.Ordinal);
}
