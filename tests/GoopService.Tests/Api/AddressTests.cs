using System.Net;
using System.Net.Sockets;

namespace GoopService.Tests.Api;

/// <summary>The names and paths under which the service is reached.</summary>
public sealed class AddressTests : ServiceTest
{
    [SkippableFact]
    public async Task StrangersName_CannotReadJobs_OffLoopback()
    {
        Needs.Linux();
        var socket = Data["goop.sock"];
        var process = Own(new ChildProcess([.. ServiceProcess.Command(Store), $"--urls=http://unix:{socket}"]));
        await process.AwaitOutputAsync("Now listening");
        var client = Own(new GoopClient(new(Through(socket)) { BaseAddress = new("http://localhost") }));

        Expect.Problem(Forbidden, await client.GetAsync("/v1/jobs", "Host: other.test"), "Goop:AllowedOrigins");
        (await client.GetAsync("/v1/jobs")).Expect(OK);
    }

    [Fact]
    public async Task OwnNames_AreAnswered_AndLookalikesAreNot()
    {
        var client = Start("AllowedOrigins=https://solver.lab.example");
        string[] own =
        [
            "goop:5080", "10.1.2.3:5080", "[::1]:5080", "localhost.", "goop.default.svc.cluster.local",
            "goop.default.svc", "host.docker.internal", "Solver.Lab.Example:8443", Dns.GetHostName(),
        ];
        string[] strangers =
            ["other.test", "other.test.", "10.1.2.3.other.test", "local.other.test", $"{Dns.GetHostName()}.other.test"];

        foreach (var host in own.Concat(strangers))
        {
            var reply = await client.GetAsync("/v1/jobs", $"Host: {host}", "X-Forwarded-Host: localhost");
            Assert.Equal((host, own.Contains(host) ? OK : Forbidden), (host, reply.Status));
        }
    }

    [Fact]
    public async Task WithKeys_AnyNameIsAnswered() =>
        (await Host("ApiKeys:lab=key").ClientWith("key").GetAsync("/v1/jobs", "Host: other.test")).Expect(OK);

    [SkippableFact]
    public async Task PathBase_IsInEveryLink_WhetherOrNotTheProxyStripsIt()
    {
        var client = (await LaunchAsync("PathBase=/lab/goop/", "ApiKeys:lab=key")).ClientWith("key");
        using var anonymous = new GoopClient(new() { BaseAddress = Own(client).Http.BaseAddress });

        foreach (var prefix in (string[])["", "/lab/goop"])
        {
            var location = (await client.PostAsync($"{prefix}/v1/jobs", Requests.Tiny())).Headers["Location"];
            Assert.StartsWith("/lab/goop/v1/jobs/", location);
            (await client.GetAsync(location)).Expect(OK);
            (await anonymous.GetAsync($"{prefix}/v1/jobs")).Expect(Unauthorized);
            Assert.Equal("/lab/goop", await ServerAsync(client, prefix));
            Assert.Contains("<html", (await client.GetAsync($"{prefix}/")).Expect(OK).Text);
        }
    }

    [Theory]
    [InlineData("/goop", "/goop")]
    [InlineData("/goop/", "/goop")]
    [InlineData("//other.test", "")]
    [InlineData("/\\other.test", "")]
    [InlineData("https://other.test", "")]
    public async Task ForwardedPrefix_IsInEveryLink_IfItIsAPath(string prefix, string expected)
    {
        var (client, header) = (Start("Workers=0"), $"X-Forwarded-Prefix: {prefix}");

        var reply = await client.PostAsync("/v1/jobs", Requests.Tiny(), header);

        Assert.Equal($"{expected}/v1/jobs/{reply.Json.Text("id")}", reply.Headers["Location"]);
        Assert.Equal(expected == "" ? "/" : expected, await ServerAsync(client, "", header));
    }

    private static async Task<string> ServerAsync(GoopClient client, string prefix, params string[] headers) =>
        (await client.GetAsync($"{prefix}/swagger/v1/swagger.json", headers)).Json.Text("servers.0.url");

    private static SocketsHttpHandler Through(string path) => new()
    {
        UseProxy = false,
        ConnectCallback = async (_, cancellation) =>
        {
            var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
            await socket.ConnectAsync(new UnixDomainSocketEndPoint(path), cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        },
    };
}
