using System.Diagnostics.Metrics;
using System.Globalization;
using GoopService.Jobs;
using OpenTelemetry.Metrics;
using Serilog;
using Serilog.Events;

namespace GoopService.Hosting;

/// <summary>Logs and metrics.</summary>
internal static class Telemetry
{
    private const string LineFormat =
        "{UtcTimestamp:yyyy-MM-ddTHH:mm:ss.fff}Z {Level:u3} {JobId} {Message:lj}{NewLine}{Exception}";

    /// <summary>The host logs this with a stack trace and throws the cause on, which the program then prints.</summary>
    private const string FailedStart = "Hosting failed to start";

    public static void AddTelemetry(this IServiceCollection services)
    {
        services.AddSerilog(ConfigureLog, preserveStaticLogger: true);
        services.AddSingleton<JobMetrics>();
        services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter(JobMetrics.MeterName, "System.Runtime")
            .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
        services.ConfigureOpenTelemetryMeterProvider(KeepOwnMetrics);
    }

    public static void MapMetrics(this IEndpointRouteBuilder routes)
    {
        var metrics = routes.ServiceProvider.GetRequiredService<JobMetrics>();
        routes.MapPrometheusScrapingEndpoint(
            "/metrics",
            meterProvider: null,
            configureBranchedPipeline: pipeline => pipeline.Use(async (context, next) =>
            {
                await metrics.RefreshAsync();
                await next(context);
            }),
            optionsName: null);
    }

    // Meters are found by name, and the warm-up's copy of the service has the same one.
    private static void KeepOwnMetrics(IServiceProvider services, MeterProviderBuilder metrics)
    {
        var own = services.GetRequiredService<IMeterFactory>();
        metrics.AddView(instrument => (instrument.Meter.Scope ?? own) == own ? null : MetricStreamConfiguration.Drop);
    }

    private static void ConfigureLog(IServiceProvider services, LoggerConfiguration log)
    {
        var configuration = services.GetRequiredService<IConfiguration>();
        log.MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .MinimumLevel.Override("Microsoft.Hosting.Lifetime", LogEventLevel.Information)
            .Enrich.FromLogContext()
            .ReadFrom.Configuration(configuration)
            .ReadFrom.Services(services)
            .Filter.ByExcluding(entry => entry.MessageTemplate.Text == FailedStart);
        if (!configuration.GetSection("Serilog:WriteTo").Exists())
        {
            log.WriteTo.Console(outputTemplate: LineFormat, formatProvider: CultureInfo.InvariantCulture);
        }
    }
}
