using System.Globalization;
using System.Text.Json.Nodes;
using Xunit.Abstractions;

namespace FeasibilityService.SystemTests.OddValues;

/// <summary>
/// Replaces one value at a time in valid requests with odd ones. Routes, members and examples all come from the OpenAPI document, so
/// new ones are covered as they are added. SEEDS=20 runs twenty seeds, each with other optional members and other odd values.
/// Every second seed runs on PostgreSQL, and every third takes the gear shop's examples.
/// </summary>
public sealed class OddValueTests(ITestOutputHelper output) : SystemTest
{
    private const int TriesOfOwnType = 2;
    private const int TriesOfAnyType = 2;

    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("SEEDS") ?? "1", CultureInfo.InvariantCulture))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_odd_value_gives_a_500_where_it_is_sent_or_where_it_is_used(int seed)
    {
        var kind = seed % 2 == 0 ? DatabaseKind.Postgres : DatabaseKind.Sqlite;
        var examples = seed % 3 == 0 ? "gear-shop" : "v1";
        var service = await StartAsync(kind, "Serilog:MinimumLevel:Default=Error", "Allocations:MaxSeconds=3");
        var document = (await service.Client.ExpectAsync(200, $"GET /swagger/{examples}/swagger.json")).Json;
        var random = new Random(seed);
        var tour = new Tour(service.Client, document);
        var places = new Places(document, tour.Steps, random);

        var valid = new List<(int Step, Request Request)>();
        for (var step = 0; step < tour.Steps.Count; step++)
            valid.AddRange((await FillInAsync(tour, step, places)).Select(request => (step, request)));

        var tried = new HashSet<string>();
        foreach (var (step, request) in valid)
        {
            foreach (var place in places.Of(request).Where(place => tried.Add($"{step} {place.Name}")))
            {
                foreach (var odd in Pick(Odd.OfTypeOf(place), TriesOfOwnType, random).Concat(Pick(Odd.OfAnyType(), TriesOfAnyType, random)))
                    await tour.TryAsync(step, request.WithOdd(place.Keys, odd), Describe(request, place, odd));
            }
        }

        output.WriteLine($"{tried.Count} places in {tour.Steps.Count} routes.");
        Assert.Contains("0 body.horizon.holidays.0", tried);

        // Only if the horizon that was filled in at the first step has lasted can a session take a date.
        Assert.Contains(tour.Steps, step => step.Route == "/sessions/{id}/quote" && step.Values["body"]["due"] is not null);

        // A job that fails has no request to answer, so it shows only in the log.
        Assert.True(tour.Failures.Count == 0 && service.Log.Length == 0, string.Join('\n', [.. tour.Failures, service.Log]));
    }

    private static IEnumerable<string> Pick(string[] values, int count, Random random) => values.OrderBy(_ => random.Next()).Take(count);

    private static string Describe(Request request, Place place, string value) =>
        $"{place.Name} = {value[..Math.Min(value.Length, 60)]} in {request.Method} {request.Route}";

    /// <summary>
    /// Gives the step every optional member of its body with which the tour still works. Returns it, and a request for each member
    /// that it would not take.
    /// </summary>
    private static async Task<List<Request>> FillInAsync(Tour tour, int step, Places places)
    {
        Assert.True(await tour.TryAsync(step, tour.Steps[step], "the examples"), $"The tour fails from {tour.Steps[step].Route} on.");
        var others = new List<Request>();
        var seen = new HashSet<string>();
        while (places.Of(tour.Steps[step]).Find(place => place is { IsInBody: true, Value: null } && seen.Add(place.Name)) is { } place)
        {
            var value = places.Ordinary(place.Schema, $"{place.Keys[^1]}");
            var filled = tour.Steps[step].With(place.Keys, value);
            var what = Describe(filled, place, value.ToJsonString());
            if (await tour.TryAsync(step, filled, what))
                tour.Steps[step] = filled;
            else
                others.Add(await MakeRoomAsync(tour, step, Rearrangements(filled, place, places), what) ?? filled);
        }

        return [tour.Steps[step], .. others];
    }

    private static async Task<Request?> MakeRoomAsync(Tour tour, int step, IEnumerable<Request> requests, string what)
    {
        foreach (var request in requests)
        {
            if (await tour.TryAsync(step, request, what))
                return request;
        }

        return null;
    }

    /// <summary>A member may be the alternative to one of its neighbours or to all, or belong to another choice of an enum.</summary>
    private static IEnumerable<Request> Rearrangements(Request request, Place member, Places places)
    {
        var neighbours = places.Of(request).FindAll(place =>
            place.Value is not null && place.Name != member.Name && place.Keys.SkipLast(1).SequenceEqual(member.Keys.SkipLast(1)));
        return
        [
            .. neighbours.SelectMany(place => (place.Schema["enum"] as JsonArray ?? []).Select(choice => request.With(place.Keys, choice))),
            .. neighbours.Select(place => request.With(place.Keys, null)),
            neighbours.Aggregate(request, (rest, place) => rest.With(place.Keys, null)),
        ];
    }
}
