using GoopService.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace GoopService.Tests.Hosting;

public sealed class SettingsTests : ServiceTest
{
    [Theory]
    [InlineData("Worker=2", "Goop:Worker is not a setting")]
    [InlineData("Workers=many", "Goop:Workers")]
    [InlineData("Workers=-1", "Workers is -1")]
    [InlineData("Retention=00:00:00", "Retention is")]
    [InlineData("Retention=48:00:00", "Retention has 48 hours")]
    [InlineData("ApiKeys=secret", "needs a name for each key")]
    [InlineData("ApiKeys:lab=a secret", "ApiKeys:lab must")]
    [InlineData("AllowedOrigins=*", "AllowedOrigins holds '*'")]
    [InlineData("PathBase=goop", "PathBase is 'goop'")]
    [InlineData("Nats:Url=http://user:secret@localhost", "Nats:Url must")]
    [InlineData("Nats:Prefix=a.b", "Nats:Prefix must")]
    [InlineData("Nats:CaFile=missing.pem", "missing.pem")]
    [InlineData("Limits:Horizon=0", "Limits:Horizon is 0")]
    [InlineData("Limits:Horizons=5", "Limits:Horizons is not a setting")]
    public async Task WrongSetting_IsNamedWithoutItsSecret(string setting, string expected)
    {
        var builder = WebApplication.CreateSlimBuilder([$"--Goop:{setting}"]);
        builder.AddSettings();
        await using var app = builder.Build();

        var refusal = Assert.Throws<StartupException>(app.Services.GetRequiredService<IStartupValidator>().Validate);

        Assert.Contains(expected, refusal.Message);
        Assert.DoesNotContain("secret", refusal.Message);
    }

    [Fact]
    public void Address_IsPort5080OnLoopbackUnlessOneIsGiven()
    {
        var usual = WebApplication.CreateSlimBuilder();
        var given = WebApplication.CreateSlimBuilder(["--urls=http://127.0.0.1:5200"]);

        usual.AddSettings();
        given.AddSettings();

        Assert.Equal("http://localhost:5080", usual.Configuration["urls"]);
        Assert.Equal("http://127.0.0.1:5200", given.Configuration["urls"]);
    }

    // The in-memory server only claims these addresses, and listens on none.
    [Theory]
    [InlineData("http://0.0.0.0:5080", "Workers=0", true)]
    [InlineData("http://[::]:5080", "Workers=0", true)]
    [InlineData("http://0.0.0.0:5080", "ApiKeys:lab=key", false)]
    [InlineData("http://localhost:5080", "Workers=0", false)]
    [InlineData("http://[::1]:5080", "Workers=0", false)]
    public void ListeningBeyondLoopbackWithoutKeys_IsWarnedOf(string address, string setting, bool isWarned)
    {
        var service = Host(setting);
        service.Services.GetRequiredService<IServer>().Features.Get<IServerAddressesFeature>()!.Addresses.Add(address);

        service.Services.GetServices<IHostedService>().OfType<Startup>().Single().WarnIfOpen();

        Assert.Equal(isWarned, service.Log.Any(line => line.StartsWith("Warning Listening", StringComparison.Ordinal)));
    }
}
