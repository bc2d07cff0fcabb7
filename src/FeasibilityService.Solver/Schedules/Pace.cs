namespace FeasibilityService.Solver.Schedules;

/// <summary>Tells one searching thread whether to go on, and holds it back while it has to give way.</summary>
internal sealed class Pace(Func<bool>? givesWay, CancellationToken end)
{
    private const int PauseMilliseconds = 20;

    public bool MayGoOn()
    {
        while (!end.IsCancellationRequested && givesWay?.Invoke() == true)
            Thread.Sleep(PauseMilliseconds);
        return !end.IsCancellationRequested;
    }

    public void ThrowIfEnded()
    {
        if (!MayGoOn())
            throw new OperationCanceledException(end);
    }
}
