using System.Security.Claims;
using System.Text.Json;
using Microsoft.IdentityModel.JsonWebTokens;

namespace FeasibilityService.Api.Startup.Auth;

/// <summary>Finds a caller's access among its claims. An API key has the claim that a token with its access would have.</summary>
internal sealed class Scopes(JwtSettings jwt)
{
    public Claim ClaimOf(Access access) => new("scope", access == Access.Write ? jwt.WriteScope : jwt.ReadScope);

    public bool MayRead(ClaimsPrincipal caller) => Has(caller, jwt.ReadScope) || MayWrite(caller);

    public bool MayWrite(ClaimsPrincipal caller) => Has(caller, jwt.WriteScope);

    /// <summary>The roles under this path of a claim that is a JSON object. A claim of another shape has none.</summary>
    private static string[] RolesIn(Claim claim, params string[] path)
    {
        if (claim.ValueType != JsonClaimValueTypes.Json)
            return [];

        var node = JsonElement.Parse(claim.Value);
        foreach (var name in path)
        {
            if (node.ValueKind != JsonValueKind.Object || !node.TryGetProperty(name, out node))
                return [];
        }

        return node.ValueKind == JsonValueKind.Array ? [.. node.EnumerateArray().Select(role => role.ToString())] : [];
    }

    private bool Has(ClaimsPrincipal caller, string scope) => caller.HasClaim(claim => GrantedBy(claim).Contains(scope));

    private string[] GrantedBy(Claim claim) => claim.Type switch
    {
        "scope" or "scp" or "roles" or "role" or "permissions" => claim.Value.Split(' '),

        // Keycloak's. A role of another client is that client's business, whatever it is called.
        "realm_access" => RolesIn(claim, "roles"),
        "resource_access" => RolesIn(claim, jwt.Audience!, "roles"),
        _ => [],
    };
}
