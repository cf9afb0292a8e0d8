using System.Globalization;
using System.Reflection;
using GoopService.Api;

namespace GoopService.Hosting;

/// <summary>What each setting must satisfy. A fault never quotes a key or a password.</summary>
internal static class SettingsRules
{
    private const int MostWorkers = 1024;
    private const int MostReplicas = 5;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Century = TimeSpan.FromDays(36500);

    public static IEnumerable<string> FaultsIn(GoopSettings settings)
    {
        var nats = settings.Nats;
        (bool Holds, string Rule)[] rules =
        [
            (!string.IsNullOrWhiteSpace(settings.DataDirectory), "DataDirectory must not be empty"),
            (settings.Workers is >= 0 and <= MostWorkers, $"Workers is {settings.Workers}; use 0 to {MostWorkers}"),
            (settings.Retention >= Second && settings.Retention <= Century,
                $"Retention is {settings.Retention}; use a second to 36500 days, written as days.hh:mm:ss"),
            .. settings.ApiKeys.Select(key => (
                !string.IsNullOrEmpty(key.Value) && key.Value.All(letter => letter is > ' ' and <= '~'),
                $"ApiKeys:{key.Key} must be printable ASCII without spaces, and not empty")),
            (settings.ApiKeys.Values.Distinct().Count() == settings.ApiKeys.Count, "ApiKeys gives two names one key"),
            .. settings.AllowedOrigins.Select(origin => (
                IsOrigin(origin), $"AllowedOrigins holds '{origin}'; write an origin as https://lab.example:8443")),
            (PathPrefix.IsValid(settings.PathBase), $"PathBase is '{settings.PathBase}'; write a path as /goop"),
            (!nats.IsUsed || nats.Url!.Split(',').All(IsServer), "Nats:Url must be like nats://a:4222,nats://b:4222"),
            (nats.Prefix is { Length: > 0 and <= 32 } && nats.Prefix.All(char.IsAsciiLetterOrDigit),
                "Nats:Prefix must be 1 to 32 letters or digits"),
            (nats.Replicas is >= 1 and <= MostReplicas, $"Nats:Replicas is {nats.Replicas}; use 1 to {MostReplicas}"),
            (nats.ClaimTimeout >= Second && nats.ClaimTimeout <= TimeSpan.FromHours(1),
                $"Nats:ClaimTimeout is {nats.ClaimTimeout}; use 00:00:01 to 01:00:00"),
            (string.IsNullOrEmpty(nats.CertificateFile) == string.IsNullOrEmpty(nats.KeyFile),
                "Nats:CertificateFile and Nats:KeyFile go together"),
            FileRule(nameof(nats.CredentialsFile), nats.CredentialsFile),
            FileRule(nameof(nats.CaFile), nats.CaFile),
            FileRule(nameof(nats.CertificateFile), nats.CertificateFile),
            FileRule(nameof(nats.KeyFile), nats.KeyFile),
        ];
        return rules.Where(rule => !rule.Holds).Select(rule => $"{GoopSettings.Section}:{rule.Rule}.");
    }

    public static IEnumerable<string> FaultsInLimits(object limits) =>
        from property in limits.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
        let value = Convert.ToDouble(property.GetValue(limits), CultureInfo.InvariantCulture)
        where value is not > 0
        select $"{ServiceLimits.Section}:{property.Name} is {value}; it must be above 0.";

    private static bool IsOrigin(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri is { Scheme: "http" or "https", PathAndQuery: "/" };

    private static bool IsServer(string text) =>
        Uri.TryCreate(text.Contains("://") ? text.Trim() : $"nats://{text.Trim()}", UriKind.Absolute, out var uri)
        && uri is { Scheme: "nats" or "tls" or "ws" or "wss", Host.Length: > 0 };

    private static (bool, string) FileRule(string name, string? path) =>
        (string.IsNullOrEmpty(path) || File.Exists(path), $"Nats:{name} names {path}, which does not exist");
}
