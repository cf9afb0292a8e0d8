using GoopService.Api;
using GoopService.Api.OpenApi;
using GoopService.Hosting;
using GoopService.Security;

// Settings are read once, so the working directory, which may be huge, need not be watched for changes.
var builder = WebApplication.CreateBuilder(["--hostBuilder:reloadConfigOnChange=false", .. args]);
builder.AddSettings();
builder.Services.AddTelemetry();
builder.Services.AddJobs();
builder.Services.AddApi();
builder.Services.AddOpenApiDocument();

try
{
    var app = builder.Build();
    app.UseProblems();
    app.UseSecurity();
    app.UseViewer();
    app.UseOpenApiDocument();
    app.MapApi();
    app.MapHealth();
    app.MapMetrics();
    await app.RunAsync();
    return 0;
}
catch (Exception error) when (error is StartupException or IOException)
{
    await Console.Error.WriteLineAsync($"goop cannot start. {error.Message}");
    return 1;
}
