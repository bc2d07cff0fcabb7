using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Benchmarks.Peers;

/// <summary>
/// Another way to judge a stream, at its best: orders are aggregated by machine set and window, the model is built once,
/// and it is solved only for an add.
/// </summary>
internal abstract class Peer : IDisposable
{
    private readonly StepStream _stream;
    private readonly Dictionary<Demand, int> _numbers = [];

    protected Peer(StepStream stream)
    {
        _stream = stream;
        foreach (var step in stream.Lead.Concat(stream.Timed))
            _numbers.TryAdd(DemandOf(step), _numbers.Count);
    }

    protected Factory Factory => _stream.Plant.Factory;

    protected IEnumerable<Demand> Demands => _numbers.Keys;

    /// <summary>Seconds per step. Every verdict has to be the engine's.</summary>
    public double Time()
    {
        var loads = new long[_numbers.Count];
        var (lead, timed) = (Number(_stream.Lead), Number(_stream.Timed));
        foreach (var (demand, change, _) in lead.Where(step => step.Accepted))
            SetLoad(demand, loads[demand] += change);
        Report.Require(Fits(), "a peer refuses the plan that the stream starts from");

        return Report.Seconds(() =>
        {
            foreach (var (demand, change, accepted) in timed)
            {
                SetLoad(demand, loads[demand] += change);
                Report.Require(change < 0 || Fits() == accepted, "a peer's verdict differs from the engine's");
                if (!accepted)
                    SetLoad(demand, loads[demand] -= change);
            }
        }) / timed.Length;
    }

    public abstract void Dispose();

    /// <summary>The load is in hundredths.</summary>
    protected abstract void SetLoad(int demand, long load);

    protected abstract bool Fits();

    private (int Demand, long Change, bool Accepted)[] Number(Step[] steps) =>
        Array.ConvertAll(steps, step => (
            _numbers[DemandOf(step)],
            (long)(step.Order.Quantity * Layout.Of(Factory).OperationsOf(step.Order.Product)[0].LoadPerUnit * (step.IsAdd ? 100 : -100)),
            step.Accepted));

    private Demand DemandOf(Step step)
    {
        var operation = Layout.Of(Factory).OperationsOf(step.Order.Product)[0];
        var component = Layout.Of(Factory).Components[operation.Component];
        var set = component.Sets[operation.Set];
        var machines = Array.ConvertAll(set.Machines, machine => component.Machines[machine]);
        return new Demand(set with { Machines = machines }, Factory.WindowOf(step.Order, 0));
    }

    protected sealed record Demand(MachineSet Set, Window Window);
}
