using System.Diagnostics;
using System.Net.Http.Headers;
using System.Text.Json;
using System.Text.Json.Serialization;
using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Model;
using FeasibilityService.Testing;

namespace FeasibilityService.Benchmarks.Service;

/// <summary>Workloads as request bodies, written before any clock starts.</summary>
internal static class Bodies
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    };

    public static byte[] Json(object value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static byte[] Definition(this Plant plant) => Json(new
    {
        horizon = plant.Horizon is not { } horizon
            ? null
            : new { horizon.Start, horizon.Periods, workdays = horizon.Workdays?.Select(day => day.ToString()[..3]) },
        machines = plant.Machines.Select(machine => new { machine.Id, machine.Capacity }),
        routings = plant.Routings.Select(routing => new
        {
            routing.Product,
            routing.Operation,
            machines = routing.Machines.Select(machine => plant.Machines[machine].Id),
            loadPerUnit = routing.LoadPerUnit == 1 ? 0 : routing.LoadPerUnit,
            routing.Weight,
            routing.Setup,
            routing.Rules?.Step,
            routing.Rules?.Split,
        }),
    });

    /// <summary>With an op, the orders are changes.</summary>
    public static IEnumerable<object> Orders(this Plant plant, IEnumerable<Order> orders, string? op = null) =>
        orders.Select(
            order =>
                new { op, orderId = order.Id, product = plant.Factory.Products[order.Product], order.Quantity, order.Release, order.Due });

    /// <summary>Registers the plant, and opens a session on it, both under this id.</summary>
    public static async Task OpenAsync(this Client client, string id, Plant plant)
    {
        await client.TimeAsync(201, $"PUT /factories/{id}", plant.Definition());
        await client.ExpectAsync(201, "POST /sessions", new { id, factoryId = id });
    }

    public static async Task ForceAsync(this Client client, string id, Plant plant, Order[] orders)
    {
        foreach (var part in orders.Chunk(100_000))
        {
            await client.TimeAsync(
                200,
                $"POST /sessions/{id}/changes",
                Json(new { changes = plant.Orders(part, "add"), force = true, explain = (bool?)false }));
        }
    }

    /// <summary>A status of 0 accepts any.</summary>
    public static async Task<(double Seconds, Answer Answer)> TimeAsync(this Client client, int status, string call, byte[]? body = null)
    {
        using var content = body is null
            ? null
            : new ByteArrayContent(body) { Headers = { ContentType = new MediaTypeHeaderValue("application/json") } };
        var started = Stopwatch.GetTimestamp();
        var answer = await client.SendAsync(call, content);
        return (Stopwatch.GetElapsedTime(started).TotalSeconds, status == 0 ? answer : answer.Is(status));
    }
}
