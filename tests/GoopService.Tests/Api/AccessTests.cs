namespace GoopService.Tests.Api;

/// <summary>Who may call the API, and from which pages.</summary>
public sealed class AccessTests : ServiceTest
{
    private const string Elsewhere = "Origin: https://elsewhere.example";

    [Fact]
    public async Task Keys_GuardEveryApiRouteButNotTheProbes()
    {
        var client = Start("ApiKeys:lab=right-key");

        var missing = await client.PostAsync("/v1/jobs", Requests.Tiny());

        Expect.Problem(Unauthorized, missing, "Authorization: Bearer");
        Assert.Equal("Bearer", missing.Headers["WWW-Authenticate"]);
        Expect.Problem(Unauthorized, await client.GetAsync("/V1/Jobs"));
        Expect.Problem(Unauthorized, await client.GetAsync("/v1/examples", "Authorization: Bearer right-ke"));
        (await client.GetAsync("/v1/jobs", "Authorization: bearer right-key")).Expect(OK);
        foreach (var open in (string[])["/healthz", "/readyz", "/metrics", "/swagger/index.html"])
        {
            (await client.GetAsync(open)).Expect(OK);
        }
    }

    [Fact]
    public async Task Log_NamesTheJobAndHoldsNoKeyOrUserText()
    {
        var service = Host("ApiKeys:lab=right-key");
        await service.ClientWith("wrong-key").GetAsync("/v1/jobs");

        var job = await service.ClientWith("right-key").RunAsync(Requests.Tiny().With("name", "users-text"));

        await Eventually.HoldsAsync(() => service.Log.Any(line => line.Contains(job.Text("id"))));
        Assert.All(service.Log, line => Assert.DoesNotMatch("right-key|wrong-key|users-text", line));
    }

    [Theory]
    [InlineData(Elsewhere, "Sec-Fetch-Site: cross-site")]
    [InlineData("Origin: http://localhost:3000", "Sec-Fetch-Site: same-site")]
    [InlineData(Elsewhere, "Content-Type: text/plain")]
    [InlineData("Origin: null", "Content-Type: text/plain")]
    [InlineData("Origin: http://rebound.example", "Host: rebound.example")]
    public async Task PageOnAnotherSite_CannotSubmit(string origin, string header)
    {
        var client = Start();

        var reply = await client.PostAsync("/v1/jobs", Requests.Tiny(), origin, header);

        Expect.Problem(Forbidden, reply, "Goop:AllowedOrigins");
        Assert.DoesNotContain("Access-Control-Allow-Origin", reply.Headers);
        Assert.Empty(await client.ListAsync());
    }

    [Fact]
    public async Task OwnPageAndAllowedSite_CanSubmit()
    {
        var client = Start("AllowedOrigins=https://other.example, https://elsewhere.example", "ApiKeys:lab=key");
        const string Key = "Authorization: Bearer key";

        var own = await client.PostAsync("/v1/jobs", Requests.Tiny(), Key, "Origin: http://localhost");
        var preflight = await client.SendAsync(
            HttpMethod.Options, "/v1/jobs", null, Elsewhere, "Access-Control-Request-Method: POST");
        var allowed = await client.PostAsync("/v1/jobs", Requests.Tiny(), Key, Elsewhere, "Sec-Fetch-Site: cross-site");

        own.Expect(Accepted);
        Assert.Equal("https://elsewhere.example", preflight.Expect(NoContent).Headers["Access-Control-Allow-Origin"]);
        Assert.Contains("Location", allowed.Expect(Accepted).Headers["Access-Control-Expose-Headers"]);
    }
}
