using System.Text.Json.Nodes;
using FeasibilityService.Api.Http;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Api.Sessions;

internal sealed class SessionsFeature : Feature
{
    private const string Order = """{ "product": "3", "quantity": 50 }""";

    private static readonly Dictionary<string, JsonNode> OrderId = new() { ["orderId"] = "SO-3" };

    public static TourSection Section { get; } = new(
        300, "Sessions", "Keep a plan, and take orders in and out. These steps build example 5; the order that is too large is refused.");

    public override IEnumerable<TourStep> Steps =>
    [
        new(Section, 10, "CreateSession", """{ "id": "paper", "factoryId": "paper" }"""),
        new(Section, 20, "ListSessions"),
        new(Section, 30, "ChangeOrders", """
            { "atomic": false,
              "changes": [{ "op": "add", "orderId": "SO-1", "product": "1", "quantity": 20 },
                          { "op": "add", "orderId": "too-large", "product": "2", "quantity": 100 },
                          { "op": "add", "orderId": "SO-2", "product": "2", "quantity": 40 }] }
            """),
        new(Section, 50, "QuoteOrder", Order),
        new(Section, 60, "PutOrder", Order) { Parameters = OrderId },
        new(Section, 70, "GetOrder") { Parameters = OrderId },
        new(Section, 80, "ListOrders"),
        new(Section, 90, "GetSession"),
        new(Section, 100, "ListSessionPowerUnions"),
        new(Section, 110, "RebaseSession", """{ "useReserve": false }"""),
        new(TourSection.Deleting, 10, "DeleteOrder") { Parameters = OrderId },
        new(TourSection.Deleting, 90, "DeleteSession"),
    ];

    public override IEnumerable<(Type Type, string Name)> SchemaNames => [(typeof(ChangeKind), "ChangeOp")];
}
