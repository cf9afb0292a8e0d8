using GoopService.Api;
using GoopService.Api.OpenApi;
using GoopService.Security;

namespace GoopService.Hosting;

/// <summary>Wires the whole service. The warm-up builds a second one the same way.</summary>
internal static class ServiceSetup
{
    public static WebApplication BuildService(this WebApplicationBuilder builder)
    {
        builder.AddSettings();
        builder.Services.AddTelemetry();
        builder.Services.AddJobs();
        builder.Services.AddApi();
        builder.Services.AddOpenApiDocument();

        var app = builder.Build();
        app.UseProblems();
        app.UsePathPrefix();
        app.UseSecurity();
        app.UseViewer();
        app.UseOpenApiDocument();
        app.MapApi();
        app.MapHealth();
        app.MapMetrics();
        return app;
    }
}
