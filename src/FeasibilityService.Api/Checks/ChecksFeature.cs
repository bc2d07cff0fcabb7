using FeasibilityService.Api.Http;

namespace FeasibilityService.Api.Checks;

internal sealed class ChecksFeature : Feature
{
    public static TourSection Section { get; } = new(200, "Feasibility", "Check a plan at once. This is example 2, which is 50 short.");

    public override IEnumerable<TourStep> Steps =>
    [
        new(Section, 10, "Check", """
            { "factoryId": "paper",
              "orders": [{ "product": "1", "quantity": 60 }, { "product": "2", "quantity": 50 }, { "product": "3", "quantity": 60 }] }
            """),
    ];

    public override IEnumerable<(Type Type, string Name)> SchemaNames => [(typeof(SpanView), "MachineSpan")];
}
