using System.Text.RegularExpressions;
using GoopService.Hosting;

namespace GoopService.Api;

/// <summary>The path under which a proxy shows the service, for the links in its replies.</summary>
internal static partial class PathPrefix
{
    private const string Header = "X-Forwarded-Prefix";

    /// <summary>No such prefix can lead a link to another host.</summary>
    public static bool IsValid(string prefix) => Pattern().IsMatch(prefix);

    /// <summary>A proxy may strip <c>Goop:PathBase</c>, leave it, or name what it stripped in a header.</summary>
    public static void UsePathPrefix(this WebApplication app)
    {
        var configured = app.Services.Settings().PathBase.TrimEnd('/');
        app.Use((context, next) =>
        {
            var request = context.Request;
            if (configured.Length > 0 && request.Path.StartsWithSegments(configured, out var rest))
            {
                request.Path = rest;
            }

            var prefix = configured.Length > 0 ? configured : request.Headers[Header].ToString();
            if (prefix.Length > 0 && IsValid(prefix))
            {
                request.PathBase = PathString.FromUriComponent(prefix.TrimEnd('/'));
            }

            return next(context);
        });
        app.UseRouting();
    }

    [GeneratedRegex(@"\A(/[A-Za-z0-9._~@:+=%-]+)*/?\z")]
    private static partial Regex Pattern();
}
