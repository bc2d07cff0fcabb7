using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Core.Model;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Api.Repairs;

/// <summary>Checks the overtime on offer against a factory. What it returns is sound only if it reported no fault.</summary>
internal sealed class OfferReader(Factory factory, Faults faults, Limits limits)
{
    // The offers are part of the job's row, which every poll reads.
    private const int MaxOffers = 100_000;
    private const decimal MaxCost = 1e9m;

    public List<StoredOffer> ReadAll(List<OvertimeRequest?> requests)
    {
        Place list = "overtime";
        if (requests.Count > MaxOffers)
            throw faults.Fatal(list, $"There are {requests.Count} offers. The limit is {MaxOffers}; one offer can cover many periods.");

        var offers = requests.Select((request, index) => Read(request, list.At(index))).OfType<StoredOffer>().ToList();
        if (offers.Sum(offer => (long)PeriodsOf(offer)) > limits.MachinePeriods)
            faults.Add(list, $"The offers cover more than {limits.MachinePeriods} periods in all (Limits:MachinePeriods).");
        else
            CheckTotal(offers, list);
        return offers;
    }

    private static int PeriodsOf(StoredOffer offer) => offer.To - offer.From + 1;

    private StoredOffer? Read(OvertimeRequest? request, Place place)
    {
        if (request is null)
        {
            faults.Add(place, "An offer is null. Give { machine, max }, or remove it from the list.");
            return null;
        }

        var machine = faults.ReadMachine(request.Machine, place, factory);
        var periods = faults.ReadPeriods(request.From, request.To, place, factory.Horizon);
        if (request.Max is null)
            faults.Add(place["max"], "max is required: the most time to add to the machine's capacity in one period.");
        faults.CheckAmount(request.Max, place, "max");
        if (request.Cost is < 0 or > MaxCost)
            faults.Add(place["cost"], $"cost is {request.Cost}. It must be from 0 to {MaxCost:0e0}.");
        if (request.On is not null && factory.Horizon?.Bucket != Bucket.Day)
            faults.Add(place["on"], "on names weekdays, which needs a horizon with the bucket 'day'. Leave it out.");
        else if (request.On is [])
            faults.Add(place["on"], "on is empty. Name weekdays, or leave it out to mean the periods in which the machine is open.");

        if (machine is not { } number || periods is not { } window || request.Max is not { } max)
            return null;
        var weekdays = request.On?.Distinct().Select(Weekdays.ToModel).ToList();
        return new StoredOffer(number, window.From, window.To, max, request.Cost ?? 1, weekdays);
    }

    /// <summary>A slow machine counts at speed 1, so that the bound holds for time, and so for cost, as well as for load.</summary>
    private void CheckTotal(List<StoredOffer> offers, Place list)
    {
        var total = Amounts.TotalCapacity(factory);
        foreach (var offer in offers)
        {
            var machine = factory.Machines[offer.Machine];
            total += (double)offer.Max * PeriodsOf(offer) * machine.Units * Math.Max(1, (double)machine.Speed);
        }

        if (total > limits.TotalLoad)
        {
            faults.Add(
                list,
                $"With all this overtime, capacity adds up to {total:G6}. The limit is {limits.TotalLoad:0.##e0} (Limits:TotalLoad); "
                + "lower max.");
        }
    }
}
