namespace FeasibilityService.Core.Model;

/// <summary>A cell is one machine in one period. Cells are numbered machine by machine, so a window is a range of numbers.</summary>
public readonly record struct Cells(int Machines, int Periods)
{
    public int Count => Machines * Periods;

    public int Of(int machine, int period) => (machine * Periods) + period;

    public Range Of(int machine, Window window) => Of(machine, window.From)..Of(machine, window.To + 1);

    public int MachineOf(int cell) => cell / Periods;

    public int PeriodOf(int cell) => cell % Periods;
}
