using System.ComponentModel.DataAnnotations;
using System.Net;
using System.Reflection;
using FeasibilityService.Api.Startup.Auth;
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

        RuleForEach(s => s.Cors.Origins).Must(origin => origin == CorsSettings.Any || IsOrigin(origin))
            .WithMessage("Cors:Origins:{CollectionIndex} is '{PropertyValue}'. Write an origin as https://mes.example.com, with no path.");
        RuleFor(s => s.Cors.Origins).Must(origins => !origins.Contains(CorsSettings.Any)).When(s => s.Auth.Mode is null)
            .WithMessage("Cors:Origins has *, so any web page could drive the service. Name the origins, or set Auth:Mode.");

        RuleFor(s => s.Limits).Custom(CheckRanges);
        RuleFor(s => s.Cache).Custom(CheckRanges);
        RuleFor(s => s.Allocations).Custom(CheckRanges);
    }

    /// <summary>Checks each <see cref="RangeAttribute"/> of a section, with a message that has the setting's full name and value.</summary>
    private static void CheckRanges(object section, ValidationContext<Settings> context)
    {
        var name = typeof(Settings).GetProperties().Single(property => property.PropertyType == section.GetType()).Name;
        foreach (var setting in section.GetType().GetProperties())
        {
            var value = setting.GetValue(section);
            if (setting.GetCustomAttribute<RangeAttribute>() is { } range && !range.IsValid(value))
                context.AddFailure($"{name}:{setting.Name} is {value}. It must be from {range.Minimum} to {range.Maximum}.");
        }
    }

    /// <summary>As a browser writes it, which is without a final slash or a default port.</summary>
    private static bool IsOrigin(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri)
        && text.Equals($"{uri.Scheme}://{uri.Authority}", StringComparison.OrdinalIgnoreCase);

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
}
