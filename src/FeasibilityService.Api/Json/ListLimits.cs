using System.Text;
using System.Text.Json;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;

namespace FeasibilityService.Api.Json;

/// <summary>
/// Refuses lists that are past their limit before they become objects: 64 MB of "{}," would be gigabytes of orders.
/// The validators check the exact limits again, also for bodies that are too small to be looked at here.
/// </summary>
internal static class ListLimits
{
    private const int MostHarmlessObjects = 500_000;
    private const int MostHarmlessValues = 3_000_000;

    public static void Check(ReadOnlySpan<byte> json, Faults faults, Limits limits)
    {
        if (json.Length < MostHarmlessValues
            || (json.Count((byte)'{') <= MostHarmlessObjects && json.Count((byte)',') <= MostHarmlessValues))
        {
            return;
        }

        var orders = new Tally(limits.OrdersPerRequest, "orders in one request", nameof(limits.OrdersPerRequest));
        var machines = new Tally(limits.Machines, "machines", nameof(limits.Machines));
        var routings = new Tally(limits.ProductMachinePairs, "routings", nameof(limits.ProductMachinePairs));
        var pairs = routings with { What = "product-machine pairs" };
        var dates = new Tally(limits.MachinePeriods, "dates", nameof(limits.MachinePeriods));

        var open = new Stack<(string Name, Tally? Tally)>();
        var reader = new Utf8JsonReader(json);
        ReadOnlySpan<byte> member = default;
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                member = reader.ValueIsEscaped ? Unescaped(reader) : reader.ValueSpan;
                continue;
            }

            if (reader.TokenType is JsonTokenType.EndArray or JsonTokenType.EndObject)
            {
                open.Pop();
            }
            else if (open.TryPeek(out var list) && list.Tally is { } tally && ++tally.Count > tally.Most)
            {
                throw faults.Fatal(
                    list.Name, $"There are more than {tally.Most} {tally.What}, which is the limit (Limits:{tally.Setting}).");
            }

            if (reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject)
            {
                open.Push(
                    Is(member, "orders") ? ("orders", orders)
                    : Is(member, "changes") ? ("changes", orders)
                    : Is(member, "routings") ? ("routings", routings)
                    : Is(member, "machines") ? (reader.CurrentDepth > 2 ? ("routings", pairs) : ("machines", machines))
                    : Is(member, "capacityOn") ? ("machines", dates)
                    : Is(member, "holidays") || Is(member, "workdays") ? ("horizon", dates)
                    : (string.Empty, null));
            }

            member = default;
        }
    }

    private static bool Is(ReadOnlySpan<byte> member, string name) => Ascii.EqualsIgnoreCase(member, name);

    private static byte[] Unescaped(Utf8JsonReader reader)
    {
        try
        {
            var name = new byte[reader.ValueSpan.Length];
            return name[..reader.CopyString(name)];
        }
        catch (InvalidOperationException)
        {
            return [];
        }
    }

    private sealed record Tally(int Most, string What, string Setting)
    {
        public int Count { get; set; }
    }
}
