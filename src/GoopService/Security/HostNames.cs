using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace GoopService.Security;

/// <summary>Tells the names of this service from those that a stranger could have pointed at it.</summary>
internal sealed class HostNames(IEnumerable<string> given)
{
    /// <summary>Nobody can register a name under these in the public DNS. Kubernetes uses the last.</summary>
    private static readonly string[] PrivateEndings = [".localhost", ".local", ".internal", ".home.arpa", ".svc"];

    private readonly HashSet<string> known = new(given, StringComparer.OrdinalIgnoreCase);

    // Only when a public name first comes, since it may take a look-up.
    private readonly Lazy<string[]> machine = new(NamesOfThisMachine);

    /// <summary>The hosts in <c>--urls</c> and <c>Kestrel:Endpoints</c>.</summary>
    public static IEnumerable<string> ListenedOn(IConfiguration configuration) =>
        (configuration[WebHostDefaults.ServerUrlsKey] ?? "").Split(';')
            .Concat(configuration.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"]))
            .Select(url => Uri.TryCreate(url, UriKind.Absolute, out var uri) ? uri.IdnHost : null)
            .OfType<string>();

    public bool IsOwn(string host)
    {
        var name = host.TrimEnd('.');
        return !name.Contains('.')
            || IPAddress.TryParse(host, out _)
            || PrivateEndings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            || known.Contains(name)
            || machine.Value.Contains(name, StringComparer.OrdinalIgnoreCase);
    }

    private static string[] NamesOfThisMachine()
    {
        var name = Dns.GetHostName();
        string[] names = [name, $"{name}.{IPGlobalProperties.GetIPGlobalProperties().DomainName}"];
        try
        {
            return [.. names, Dns.GetHostEntry(name).HostName];
        }
        catch (SocketException)
        {
            return names;
        }
    }
}
