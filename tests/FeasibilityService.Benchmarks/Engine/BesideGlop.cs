using FeasibilityService.Benchmarks.Peers;
using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Benchmarks.Engine;

/// <summary>The ordinary plant in this process, beside GLOP on the compact program. Neither pays for HTTP.</summary>
internal static class BesideGlop
{
    private const int QuoteCount = 11;
    private const int ChangeCount = 20;

    public static void Run(Report report)
    {
        foreach (var load in new[] { 0.8, 1.1 })
        {
            var (plant, orders) = new OrdinaryPlant(Load: load).Build();
            var session = new Session(plant.Factory, useReserve: false, asOf: null);
            session.Apply([.. orders.Select(order => new Change(ChangeKind.Set, order))], new ChangeOptions(Force: true));
            using var glop = new CentresInGlop(session.Plan.Layout);
            var cold = Cold(glop, orders, CentresInGlop.Primal);
            if (load > 1)
            {
                Check(report, session.Plan.Layout, orders, cold);
                Changes(report, session, glop, orders);
            }

            Quotes(report, $"Quote at load {load}", session.Plan, glop, orders);
        }
    }

    private static (double Seconds, double Shortfall) Cold(CentresInGlop glop, Order[] orders, string settings)
    {
        double shortfall = 0;
        var seconds = Report.Seconds(() =>
        {
            Array.ForEach(orders, order => glop.Change(order, 1));
            shortfall = glop.Shortfall(settings);
        });
        return (seconds, shortfall);
    }

    private static void Check(Report report, Layout layout, Order[] orders, (double Seconds, double Shortfall) primal)
    {
        var verdict = Verdict.Yes;
        var ours = Report.Median(Enumerable.Range(0, 25).Select(_ => Report.Seconds(() =>
        {
            var plan = new Plan(layout);
            Array.ForEach(orders, order => plan.Add(order));
            verdict = plan.Judge();
        })));
        RequireEqual(verdict, primal.Shortfall);

        using var other = new CentresInGlop(layout);
        var dual = Cold(other, orders, CentresInGlop.Dual).Seconds;
        report.Compare(
            "Explained check at load 1.1", ours, "GLOP from cold, the faster of primal and dual", Math.Min(primal.Seconds, dual));
    }

    /// <summary>An order goes out and is forced back in, with a full explanation each time.</summary>
    private static void Changes(Report report, Session session, CentresInGlop glop, Order[] orders)
    {
        Verdict Ours(Order order, int sign) =>
            session.Apply([new Change(sign > 0 ? ChangeKind.Set : ChangeKind.Remove, order)], new ChangeOptions(Force: true)).Verdict;
        static List<(Order Order, int Sign)> Steps(Order[] some) => [.. some.SelectMany(order => new[] { (order, -1), (order, 1) })];

        Steps(orders[^300..]).ForEach(step => Ours(step.Order, step.Sign));
        var (steps, verdicts, shortfalls) = (Steps(orders[..ChangeCount]), new List<Verdict>(), new List<double>());
        var ours = Report.Seconds(() => steps.ForEach(step => verdicts.Add(Ours(step.Order, step.Sign))));
        var theirs = Report.Seconds(() => steps.ForEach(step =>
        {
            glop.Change(step.Order, step.Sign);
            shortfalls.Add(glop.Shortfall(CentresInGlop.Dual));
        }));
        foreach (var (verdict, shortfall) in verdicts.Zip(shortfalls))
            RequireEqual(verdict, shortfall);
        report.Compare("Explained change at load 1.1, mean", ours / steps.Count, "GLOP, warm dual", theirs / steps.Count);
    }

    private static void Quotes(Report report, string work, Plan plan, CentresInGlop glop, Order[] orders)
    {
        QuoteResult Ours(Order order) => plan.Quote([order], QuoteParts.MaxQuantity | QuoteParts.Fit);

        Array.ForEach(orders[^100..], order => Ours(order));
        glop.StartQuoting(CentresInGlop.Primal);
        var times = new List<(double Ours, double Theirs)>();
        foreach (var order in orders[..QuoteCount])
        {
            var (quote, peer) = (default(QuoteResult), (MaxQuantity: 0.0, EarliestPeriod: default(int?)));
            times.Add((Report.Seconds(() => quote = Ours(order)), Report.Seconds(() => peer = glop.Quote(order, CentresInGlop.Primal))));
            Report.Require(
                Math.Abs(
                    (double)quote.MaxQuantity - peer.MaxQuantity) < 1e-3 && quote.EarliestPeriod == peer.EarliestPeriod, "a quote differs");
        }

        var byRatio = times.OrderBy(time => time.Theirs / time.Ours).ToList();
        report.Compare(
            $"{work}, median ratio of {QuoteCount}", byRatio[QuoteCount / 2].Ours, "GLOP, warm primal", byRatio[QuoteCount / 2].Theirs);
        report.Compare($"{work}, worst ratio", byRatio[0].Ours, "GLOP, warm primal", byRatio[0].Theirs);
    }

    private static void RequireEqual(Verdict verdict, double shortfall) =>
        Report.Require(Math.Abs((verdict.Shortfall.Value / 1e6) - shortfall) < 1e-4, "GLOP has another shortfall");
}
