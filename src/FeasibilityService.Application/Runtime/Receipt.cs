using FeasibilityService.Storage;

namespace FeasibilityService.Application.Runtime;

/// <summary>
/// Asks for the answer to a request to be stored under an idempotency key, in the transaction that makes its change.
/// <paramref name="Write"/> words a result as it is to be replayed. It may be called more than once, and the last call counts.
/// If the key has been taken meanwhile, the request changes nothing and fails; its answer is then the one stored under the key.
/// </summary>
public sealed record Receipt<T>(string Key, Func<T, StoredReply> Write);
