using System.Reflection;
using Xunit.Sdk;

namespace FeasibilityService.Testing;

public enum DatabaseKind
{
    Sqlite,
    Postgres,
}

/// <summary>Runs a theory with <see cref="DatabaseKind.Sqlite"/>.</summary>
public sealed class OnSqliteAttribute : DataAttribute
{
    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[DatabaseKind.Sqlite]];
}

/// <summary>Runs a theory with <see cref="DatabaseKind.Postgres"/>, and skips only that run where PostgreSQL is missing.</summary>
public sealed class OnPostgresAttribute : DataAttribute
{
    public OnPostgresAttribute() => Skip = Programs.SkipReason(["postgres"]);

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[DatabaseKind.Postgres]];
}
