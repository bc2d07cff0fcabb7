using System.Text.Json.Nodes;
using FeasibilityService.Api.Http;

namespace FeasibilityService.Api.Startup.OpenApi;

/// <summary>A second run of examples, on the sample factory. It is a document of its own, because a route has one place in each.</summary>
internal static class GearShopTour
{
    private const string Description = """
        A week in a gear shop, whose routings have steps, setups, batches and waits. **Press Execute down this page, in order.** Under
        *Responses*, each example value is the part that matters of the real answer.

        This run has only the routes that it needs. For all of them, and to generate a client, choose **FeasibilityService** at the top.
        """;

    private static readonly TourSection Register =
        new(1, "Register and check", "A shaft is turned, hardened, left to cool for a day, and ground. So none is ready on the first day.");

    private static readonly TourSection Promise =
        new(2, "Quote and accept", "Open a session with the week's orders. Of 200 more shafts, not all fit by Friday; 80 do.");

    private static readonly TourSection Breakdown =
        new(3, "A breakdown", "Lathe 1 is out for three days. The session moves to that revision, and is 7 hours short.");

    private static readonly TourSection Repair =
        new(4, "Repair", "The less urgent order for shafts gets a later date. The last step posts the proposal's `changes`.");

    private static readonly TourSection Schedule =
        new(5, "Schedule", "Whether the dates can really be kept. Choose the media type `text/csv` for the dispatch list.");

    private static readonly TourSection Deleting = new(6, "Deleting", "These clear away what the examples made.");

    private static readonly TourSection Last = new(7, "Deleting the factory", "Last, because its session had to go first.");

    private static readonly Dictionary<string, JsonNode> Waiting = new() { ["wait"] = 30 };

    public static Tour Tour { get; } = new("gear-shop", "gears", Description, Steps());

    private static IEnumerable<TourStep> Steps()
    {
        var factory = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "wwwroot", "samples", "gear-shop.json"));
        yield return new(Register, 1, "PutFactory", factory) { Answer = """{ "id": "gears", "revision": 1, "timeUnit": "hours" }""" };
        yield return new(Register, 2, "Check", """
            { "factoryId": "gears", "orders": [{ "product": "Shaft", "quantity": 10, "due": "2027-01-04" }] }
            """)
        {
            Answer = """{ "feasible": false, "shortfall": 0, "lateOrders": [{ "orderIndex": 0, "earliestDate": "2027-01-05" }] }""",
        };

        yield return new(Promise, 1, "CreateSession", """{ "id": "gears", "factoryId": "gears" }""");
        yield return new(Promise, 2, "ImportOrders")
        {
            Csv = "orderId,product,quantity,due,priority\nSO-1001,Shaft,100,2027-01-08,1\nSO-1003,Gear,70,2027-01-08,2\n"
                + "SO-1004,Housing,40,2027-01-08,2\n",
            Answer = """{ "accepted": true, "feasible": true }""",
        };
        yield return new(Promise, 3, "QuoteOrder", """{ "product": "Shaft", "quantity": 200, "due": "2027-01-08" }""")
        {
            Answer = """{ "fits": false, "maxQuantity": 148, "earliestDate": "2027-01-12" }""",
        };
        yield return new(Promise, 4, "PutOrder", """{ "product": "Shaft", "quantity": 80, "due": "2027-01-08" }""")
        {
            Parameters = { ["orderId"] = "SO-2001" },
            Answer = """{ "accepted": true, "version": 2, "feasible": true }""",
        };

        yield return new(Breakdown, 1, "ChangeCapacity", """
            { "changes": [{ "machine": "Lathe 1", "from": "2027-01-05", "to": "2027-01-07", "capacity": 0 }] }
            """)
        {
            Answer = """{ "id": "gears", "revision": 2 }""",
        };
        yield return new(Breakdown, 2, "RebaseSession", """{ "asOf": "2027-01-04" }""")
        {
            Answer = """
                { "feasible": false, "shortfall": 7, "feasibleWithReserve": true,
                  "bottlenecks": [{ "machines": ["Lathe 1", "Lathe 2"], "load": 47, "capacity": 40, "products": ["Shaft"] }] }
                """,
        };

        const string Delayed = """
            "changes": [{ "op": "set", "orderId": "SO-2001", "product": "Shaft", "quantity": 80, "due": "2027-01-12" }]
            """;
        yield return new(Repair, 1, "CreateRepair", """{ "id": "gears", "sessionId": "gears", "strategy": "delay" }""");
        yield return new(Repair, 2, "GetRepair")
        {
            Parameters = Waiting,
            Answer = $$"""
                { "status": "succeeded", "version": 3,
                  "delays": [{ "orderId": "SO-2001", "due": "2027-01-08", "newDue": "2027-01-12" }], {{Delayed}} }
                """,
        };
        yield return new(Repair, 3, "ChangeOrders", $"{{ {Delayed} }}") { Answer = """{ "accepted": true, "feasible": true }""" };

        yield return new(Schedule, 1, "CreateSchedule", """{ "id": "gears", "sessionId": "gears" }""");
        yield return new(Schedule, 2, "GetSchedule")
        {
            Parameters = Waiting,
            Answer = """{ "status": "succeeded", "outcome": "onTime", "lateOrderCount": 0 }""",
        };

        yield return new(Deleting, 1, "DeleteRepair");
        yield return new(Deleting, 2, "DeleteSchedule");
        yield return new(Deleting, 3, "DeleteSession");
        yield return new(Last, 1, "DeleteFactory");
    }
}
