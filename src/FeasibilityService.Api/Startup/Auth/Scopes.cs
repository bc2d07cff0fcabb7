using System.Security.Claims;

namespace FeasibilityService.Api.Startup.Auth;

/// <summary>Finds a caller's access among its claims. An API key has the claim that a token with its access would have.</summary>
internal sealed class Scopes(JwtSettings jwt)
{
    public Claim ClaimOf(Access access) => new("scope", access == Access.Write ? jwt.WriteScope : jwt.ReadScope);

    public bool MayRead(ClaimsPrincipal caller) => Has(caller, jwt.ReadScope) || MayWrite(caller);

    public bool MayWrite(ClaimsPrincipal caller) => Has(caller, jwt.WriteScope);

    private static bool Has(ClaimsPrincipal caller, string scope) =>
        caller.HasClaim(claim => claim.Type is "scope" or "scp" or "roles" or "role" && claim.Value.Split(' ').Contains(scope));
}
