using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.AspNetCore.TestHost;
using Microsoft.Extensions.DependencyInjection;
using Serilog.Core;
using Serilog.Events;

namespace GoopService.Tests.Support;

/// <summary>The whole service in memory. Settings are written <c>Workers=1</c>, and the last of a name wins.</summary>
internal sealed class TestService(TimeProvider clock, string[] settings) : WebApplicationFactory<Program>, ILogEventSink
{
    private readonly ConcurrentQueue<LogEvent> log = [];

    public GoopClient Client => field ??= new(CreateDefaultClient());

    /// <summary>Each entry with all its properties.</summary>
    public IEnumerable<string> Log => log.Select(entry =>
        $"{entry.Level} {entry.RenderMessage(CultureInfo.InvariantCulture)} {string.Join(' ', entry.Properties)}");

    public GoopClient ClientWith(string key)
    {
        var client = new GoopClient(CreateDefaultClient());
        client.Http.DefaultRequestHeaders.Authorization = new("Bearer", key);
        return client;
    }

    public void Emit(LogEvent logEvent) => log.Enqueue(logEvent);

    protected override void ConfigureWebHost(IWebHostBuilder builder)
    {
        builder.UseEnvironment("Production");
        builder.UseContentRoot(AppContext.BaseDirectory);

        // Naming a sink turns the console off.
        builder.UseSetting("Serilog:WriteTo:0", "None");
        string[] defaults = ["WarmUp=false", "Workers=1", Requests.RoomForEndless];
        foreach (var setting in defaults.Concat(settings).Select(setting => setting.Split('=', 2)))
        {
            builder.UseSetting($"Goop:{setting[0]}", setting[1]);
        }

        builder.ConfigureTestServices(services => services.AddSingleton<ILogEventSink>(this).AddSingleton(clock));
    }
}
