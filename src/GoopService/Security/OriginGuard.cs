using GoopService.Hosting;
using GoopService.Jobs;
using Microsoft.AspNetCore.Http.Features;

namespace GoopService.Security;

/// <summary>
/// Keeps pages of other sites from using the API through a visitor's browser. Any <c>Content-Type</c> is accepted, so
/// a browser would send such a request without asking first; what gives it away is the headers that it must add.
/// </summary>
internal sealed class OriginGuard(GoopSettings settings, IConfiguration configuration)
{
    private readonly Uri[] allowed = [.. settings.AllowedOrigins.Select(origin => new Uri(origin))];

    private readonly HostNames names = new(
        settings.AllowedOrigins.Select(origin => new Uri(origin).IdnHost).Concat(HostNames.ListenedOn(configuration)));

    public bool IsAllowed(string origin) =>
        allowed.Any(uri => uri.GetLeftPart(UriPartial.Authority).Equals(origin, StringComparison.OrdinalIgnoreCase));

    public void Check(HttpContext context)
    {
        var request = context.Request;
        var isRead = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
        if (!isRead && IsFromAnotherSite(request) && !IsAllowed(request.Headers.Origin.ToString()))
        {
            throw Refusal("A page on another site may not change jobs here.");
        }

        if (settings.ApiKeys.Count == 0 && MayBeRebound(context))
        {
            throw Refusal("A service without API keys does not answer under this host name.");
        }
    }

    private static bool IsFromAnotherSite(HttpRequest request)
    {
        var site = request.Headers["Sec-Fetch-Site"].ToString();
        if (site.Length > 0)
        {
            return site is not ("same-origin" or "none");
        }

        // Browsers leave that header out on plain HTTP to another machine.
        var origin = request.Headers.Origin.ToString();
        return origin.Length > 0
            && !(Uri.TryCreate(origin, UriKind.Absolute, out var uri)
                && uri.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>
    /// A site can point its own name at this machine, and its pages then count as ours. Their reads look like any
    /// program's, on any kind of connection, so only the name gives them away. Over TLS, the certificate does.
    /// </summary>
    private bool MayBeRebound(HttpContext context) =>
        context.Features.Get<ITlsConnectionFeature>() is null
        && !IsAllowed(context.Request.Headers.Origin.ToString())
        && !names.IsOwn(context.Request.Host.ToUriComponent().Split(':')[0]);

    private static RefusalException Refusal(string reason) =>
        new(StatusCodes.Status403Forbidden, $"{reason} Its operator can add the site to Goop:AllowedOrigins.");
}
