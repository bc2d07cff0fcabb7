using System.Text;
using System.Text.Json;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Json;

/// <summary>
/// Refuses lists that are past their limit before they become objects: 64 MB of "{}," would be gigabytes of orders.
/// The validators check the exact limits again, also for bodies that are too small to be looked at here.
/// </summary>
internal static class ListLimits
{
    private const int MaxHarmlessObjects = 500_000;
    private const int MaxHarmlessValues = 3_000_000;

    // On average over the most orders that a request may have. Sound entries beyond that hardly fit in a body.
    private const int OperationsPerOrder = 4;

    public static void Check(ReadOnlySpan<byte> json, Faults faults, Limits limits)
    {
        if (json.Length < MaxHarmlessValues
            || (json.Count((byte)'{') <= MaxHarmlessObjects && json.Count((byte)',') <= MaxHarmlessValues))
        {
            return;
        }

        var orders = new Tally(limits.OrdersPerRequest, "orders in one request", nameof(limits.OrdersPerRequest));
        var entries = orders with { What = "entries in this list" };
        var operations = new Tally(OperationsPerOrder * (long)limits.OrdersPerRequest, "entries in operations", orders.Setting);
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
            else if (open.TryPeek(out var list))
            {
                list.Tally?.Add(list.Name, faults);
            }

            if (reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject)
            {
                open.Push(member switch
                {
                    _ when Is(member, "orders") => ("orders", orders),
                    _ when Is(member, "changes") => ("changes", orders),
                    _ when Is(member, "lines") => ("lines", entries),
                    _ when Is(member, "overtime") => ("overtime", entries),
                    _ when Is(member, "operations") => ("operations", operations),
                    _ when Is(member, "routings") => ("routings", routings),
                    _ when Is(member, "machines") => reader.CurrentDepth > 2 ? ("routings", pairs) : ("machines", machines),
                    _ when Is(member, "capacityOn") => ("machines", dates),
                    _ when Is(member, "holidays") || Is(member, "workdays") => ("horizon", dates),
                    _ => (string.Empty, null),
                });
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

    private sealed record Tally(long Max, string What, string Setting)
    {
        private int _count;

        public void Add(string list, Faults faults)
        {
            _count++;
            if (_count > Max)
                throw faults.Fatal(list, $"There are more than {Max} {What}, which is the limit (Limits:{Setting}).");
        }
    }
}
