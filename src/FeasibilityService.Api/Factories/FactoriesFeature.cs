using FeasibilityService.Api.Http;
using FeasibilityService.Core.Layouts;

namespace FeasibilityService.Api.Factories;

internal sealed class FactoriesFeature : Feature
{
    private const string Example1 = """
        { "machines": [{ "id": "A", "capacity": 10 }, { "id": "B", "capacity": 50 }, { "id": "C", "capacity": 10 }],
          "routings": [{ "product": "1", "machines": ["A", "B"] }, { "product": "2", "machines": ["B", "C"] }] }
        """;

    private const string Example5 = """
        { "machines": [{ "id": "A", "capacity": 10 }, { "id": "B", "capacity": 50 },
                       { "id": "C", "capacity": 50 }, { "id": "D", "capacity": 10 }],
          "routings": [{ "product": "1", "machines": ["A"] }, { "product": "1", "machines": ["B"], "weight": 2 },
                       { "product": "2", "machines": ["B"], "weight": 1 }, { "product": "2", "machines": ["C"] },
                       { "product": "3", "machines": ["C", "D"] }] }
        """;

    private static readonly TourSection Last =
        new(900, "Deleting a factory", "Last, because a factory that a session uses cannot be deleted.");

    public static TourSection Section { get; } =
        new(100, "Factories", "Register machines and routings. `paper` is the factory of the paper's examples 2, 3 and 5.");

    public override IEnumerable<TourStep> Steps =>
    [
        new(Section, 10, "PutFactory", Example5),
        new(Section, 20, "GetFactory"),
        new(Section, 40, "GetDefinition"),
        new(Section, 50, "ListPowerUnions"),
        new(Section, 55, "ChangeCapacity", """
            { "changes": [{ "machine": "A", "add": 5 }, { "machine": "A", "capacity": 10 }] }
            """),
        new(Section, 60, "CreateFactory", Example1),
        new(Section, 70, "ListFactories"),
        new(Last, 10, "DeleteFactory"),
    ];

    public override IEnumerable<(Type Type, string Name)> SchemaNames => [(typeof(MethodKind), "CheckMethod")];
}
