namespace FeasibilityService.Solver.Schedules;

/// <summary>The parameters of the search.</summary>
internal static class Tune
{
    public const double Thrift = 0;
    public const int Tenure = 6;
    public const int Spread = 8;
    public const int UnitTenure = 10;
    public const int Patience = 10;
    public const int MaxPatience = 5000;
    public const int Size = 6;
    public const int Short = 30;
    public const double PopulationShare = 1;
    public const double DispatchShare = 0.1;
    public const double TightenShare = 0.3;
}
