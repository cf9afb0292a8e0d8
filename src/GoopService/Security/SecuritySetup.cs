using GoopService.Hosting;
using Microsoft.Net.Http.Headers;

namespace GoopService.Security;

/// <summary>Who may call the API, and from which pages.</summary>
internal static class SecuritySetup
{
    public static void UseSecurity(this WebApplication app)
    {
        var settings = app.Services.Settings();
        var origins = new OriginGuard(settings, app.Configuration);
        var keys = new ApiKeys(settings.ApiKeys);
        app.Use((context, next) =>
        {
            context.Response.Headers.XContentTypeOptions = "nosniff";
            context.Response.Headers.ContentSecurityPolicy = ContentSecurityPolicy.For(context.Request.Path);
            return next(context);
        });

        // Before the keys are checked, since a browser sends its preflight without one.
        app.UseCors(cors => cors
            .SetIsOriginAllowed(origins.IsAllowed)
            .AllowAnyMethod()
            .AllowAnyHeader()
            .WithExposedHeaders(HeaderNames.Location, HeaderNames.RetryAfter, HeaderNames.ContentDisposition));
        app.Use((context, next) =>
        {
            if (context.Request.Path.StartsWithSegments("/v1"))
            {
                origins.Check(context);
                context.Features.Set(keys.Identify(context.Request));
            }

            return next(context);
        });
    }
}
