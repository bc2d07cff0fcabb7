using System.Linq.Expressions;
using System.Net;
using FeasibilityService.Api.Startup.Auth;
using FeasibilityService.Core.Model;
using FluentValidation;
using Npgsql;

namespace FeasibilityService.Api.Startup;

/// <summary>Messages name the setting, and never quote a secret.</summary>
internal sealed class SettingsValidator : AbstractValidator<Settings>
{
    private const int MinSigningKeyLength = 32;

    public SettingsValidator()
    {
        RuleFor(s => s.Storage.Directory).NotEmpty().WithMessage("Storage:Directory is empty. Give a directory, or leave the setting out.");
        RuleFor(s => s.Postgres).Must(IsConnectionString)
            .WithMessage(
                "ConnectionStrings:Postgres is not a connection string. "
                + "It looks like Host=db;Database=name;Username=name;Password=secret.");

        AddAuthRules();
        RuleFor(s => s.Gateway.PathBase).Must(path => path is null or "" or ['/', ..])
            .WithMessage("Gateway:PathBase is '{PropertyValue}'. It must start with a slash.");
        RuleForEach(s => s.Gateway.KnownNetworks).Must(network => IPNetwork.TryParse(network, out _))
            .WithMessage("Gateway:KnownNetworks:{CollectionIndex} is '{PropertyValue}'. Write a network as 10.0.0.0/8.");

        Between(s => s.Limits.BodyMegabytes, 1, 1024);
        Between(s => s.Limits.BodyMegabytesInFlight, 1, 65_536);
        Between(s => s.Limits.WorkbookMegabytes, 1, 16_384);
        Between(s => s.Limits.Machines, 1, 1_000_000);
        Between(s => s.Limits.ProductMachinePairs, 1, 100_000_000);
        Between(s => s.Limits.Periods, 1, 10_000);
        Between(s => s.Limits.MachinePeriods, 1, 100_000_000);
        Between(s => s.Limits.OrdersPerRequest, 1, 100_000_000);
        Between(s => s.Limits.OrdersPerSession, 1, 100_000_000);
        Between(s => s.Limits.OrderOperations, 1, 1_000_000_000);
        Between(s => s.Limits.IdLength, 1, 600);
        Between(s => s.Limits.TotalLoad, 1, ExactLoad.Ceiling);
        Between(s => s.Limits.SessionQueue, 1, 1_000_000);
        Between(s => s.Limits.ConcurrentSolves, 1, 1_000);
        Between(s => s.Limits.SolveSeconds, 1, 86_400);
        Between(s => s.Limits.SolverVariables, 10, 100_000_000);
        Between(s => s.Cache.FactoryMegabytes, 0, 1_000_000);
        Between(s => s.Cache.SessionMegabytes, 0, 1_000_000);
        Between(s => s.Allocations.Workers, 0, 256);
        Between(s => s.Allocations.Queue, 1, 1_000_000);
        Between(s => s.Allocations.DefaultSeconds, 1, 86_400);
        Between(s => s.Allocations.MaxSeconds, 1, 86_400);
        Between(s => s.Allocations.LeaseSeconds, 2, 3_600);
        Between(s => s.Allocations.Attempts, 1, 1_000);
        Between(s => s.Allocations.KeepHours, 1, 100_000);
        Between(s => s.Allocations.KeepCount, 1, 10_000_000);
    }

    private static bool IsConnectionString(string? text)
    {
        try
        {
            return text is null || new NpgsqlConnectionStringBuilder(text).Host is { Length: > 0 };
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or KeyNotFoundException)
        {
            return false;
        }
    }

    private static bool IsSafeUrl(string? url) =>
        url is null
        || (Uri.TryCreate(url, UriKind.Absolute, out var uri) && uri is { Scheme: "https" } or { Scheme: "http", IsLoopback: true });

    private static bool HasOneSourceOfKeys(JwtSettings jwt) =>
        jwt.Authority is null ? jwt is { Issuer.Length: > 0, SigningKey.Length: >= MinSigningKeyLength } : jwt.SigningKey is null;

    private void AddAuthRules()
    {
        RuleFor(s => s.Auth.Mode).IsInEnum().WithMessage("Auth:Mode must be ApiKey, Jwt or None.");
        RuleFor(s => s.Auth.ApiKeys).Empty().When(s => s.Auth.Mode is null)
            .WithMessage("Auth:ApiKeys are set but would not be checked. Set Auth:Mode to ApiKey.");
        When(s => s.Auth.Mode == AuthMode.ApiKey, () =>
        {
            RuleFor(s => s.Auth.ApiKeys)
                .NotEmpty()
                .WithMessage("Auth:Mode is ApiKey, but there is no key. Set Auth:ApiKeys:0:Key and Auth:ApiKeys:0:Access.");
            RuleForEach(s => s.Auth.ApiKeys)
                .Must(key => !string.IsNullOrWhiteSpace(key.Key)).WithMessage("Auth:ApiKeys:{CollectionIndex}:Key is empty.")
                .Must(key => key.Access is Access.Read or Access.Write)
                    .WithMessage("Auth:ApiKeys:{CollectionIndex}:Access must be read or write.");
        });
        When(s => s.Auth.Mode == AuthMode.Jwt, () =>
        {
            RuleFor(s => s.Auth.Jwt.Audience).NotEmpty().WithMessage("Auth:Mode is Jwt, so Auth:Jwt:Audience is needed.");
            RuleFor(s => s.Auth.Jwt)
                .Must(HasOneSourceOfKeys)
                .WithMessage(
                    "Auth:Mode is Jwt, so set either Auth:Jwt:Authority, "
                    + $"or Auth:Jwt:Issuer and an Auth:Jwt:SigningKey of at least {MinSigningKeyLength} characters.");
            RuleFor(s => s.Auth.Jwt.Authority)
                .Must(IsSafeUrl)
                .WithMessage("Auth:Jwt:Authority is '{PropertyValue}'. It must be an https URL.");
        });
    }

    private void Between<T>(Expression<Func<Settings, T>> setting, T min, T max)
        where T : IComparable<T>, IComparable
    {
        var name = string.Join(':', setting.Body.ToString().Split('.').Skip(1));
        RuleFor(setting).InclusiveBetween(min, max).WithMessage($"{name} is {{PropertyValue}}. It must be from {min} to {max}.");
    }
}
