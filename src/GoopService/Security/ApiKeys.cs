using System.Security.Cryptography;
using System.Text;
using GoopService.Hosting;
using GoopService.Jobs;

namespace GoopService.Security;

/// <summary>Tells who is calling from the bearer key.</summary>
internal sealed class ApiKeys(IReadOnlyDictionary<string, string> keys)
{
    private const string Scheme = "Bearer ";

    private readonly (Caller Caller, byte[] Digest)[] known =
        [.. keys.Select(key => (new Caller(GoopSettings.OwnerOf(key.Key)), Digest(key.Value)))];

    public Caller Identify(HttpRequest request)
    {
        if (known.Length == 0)
        {
            return Caller.Anyone;
        }

        var header = request.Headers.Authorization.ToString();
        if (!header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            throw Refusal("This service needs an API key, sent as 'Authorization: Bearer KEY'.");
        }

        // Digests have one length, and every one is compared, so the time taken says nothing about any key.
        var offered = Digest(header[Scheme.Length..].Trim());
        Caller? found = null;
        foreach (var (caller, digest) in known)
        {
            found = CryptographicOperations.FixedTimeEquals(offered, digest) ? caller : found;
        }

        return found ?? throw Refusal("This API key is not known.");
    }

    private static byte[] Digest(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static RefusalException Refusal(string reason) => new(StatusCodes.Status401Unauthorized, reason);
}
