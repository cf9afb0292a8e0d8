using System.IO.Compression;
using System.Text;

namespace GoopService.Tests.Api;

/// <summary>Bodies and parameters as people send them, right and wrong.</summary>
public sealed class InputTests : ServiceTest
{
    private static byte[] Tiny => Encoding.UTF8.GetBytes(Requests.Tiny(2).ToJsonString());

    [Fact]
    public async Task Body_IsReadWhateverItsContentType()
    {
        var client = Start();
        string[] types = ["application/x-www-form-urlencoded", "text/plain; charset=nonsense", "application/json", "/"];

        foreach (var type in types)
        {
            Expect.TinySolved(2, (await client.PostAsync("/v1/jobs?wait=60", Tiny, $"Content-Type: {type}")).Json);
        }
    }

    [Fact]
    public async Task Gzip_IsInflatedWithOrWithoutItsHeader()
    {
        var client = Start();

        Expect.TinySolved(2, (await client.PostAsync("/v1/jobs?wait=60", Zip(Tiny), "Content-Encoding: gzip")).Json);
        Expect.TinySolved(2, (await client.PostAsync("/v1/jobs?wait=60", Zip(Tiny))).Json);
        Expect.Problem(BadRequest, await client.PostAsync("/v1/jobs", Zip(Tiny)[..^20]), "gzip");
        Expect.Problem(UnsupportedMediaType, await client.PostAsync("/v1/jobs", Tiny, "Content-Encoding: br"), "gzip");
    }

    [Fact]
    public async Task Body_OverTheLimit_IsRefusedAsSentAndAsInflated()
    {
        var client = Start("Limits:BodyBytes=1000");

        Expect.Problem(RequestEntityTooLarge, await client.PostAsync("/v1/jobs", new byte[1001]), "1001", "is 1000");
        Expect.Problem(RequestEntityTooLarge, await client.PostAsync("/v1/jobs", Zip(new byte[100_000])), "inflates");
    }

    [Fact]
    public async Task Body_ThatIsNotJson_GetsItsLineAndColumn()
    {
        var reply = await Start().PostAsync("/v1/jobs", "{\n  \"name\": ?\n}"u8.ToArray());

        var problem = Expect.Problem(BadRequest, reply);
        Assert.Equal((2, 11), (problem.Number("line"), problem.Number("column")));
    }

    [Theory]
    [InlineData("games/highway.json", "the name of a file")]
    [InlineData("--edge\r\nContent-Disposition: form-data; name=game\r\n\r\n{}\r\n--edge--", "a form")]
    public async Task Body_ThatIsNotTheDocumentItself_GetsTheRightCommand(string body, string mistake)
    {
        var reply = await Start().PostAsync("/v1/jobs", Encoding.UTF8.GetBytes(body));

        Expect.Problem(BadRequest, reply, mistake, "--data-binary @");
    }

    [Fact]
    public async Task WrongGame_GetsEveryFaultByPath_FromSubmitAndValidateAlike()
    {
        var client = Start();
        var game = Requests.Tiny().With("players.0.preferences.1.minimize", "flor * x").With("solver.methd", "auto");

        var submitted = await client.PostAsync("/v1/jobs", game);

        var errors = Expect.Problem(UnprocessableEntity, submitted)["errors"]!;
        Assert.Contains("floor", errors["players[0].preferences[1].minimize"]!.ToJsonString());
        Assert.Contains("method", errors["solver.methd"]!.ToJsonString());
        Assert.Equal(submitted.Text, (await client.PostAsync("/v1/validate", game)).Text);
        Assert.Empty(await client.ListAsync());
    }

    [Fact]
    public async Task WrongExperiment_GetsItsCause()
    {
        var client = Start();
        var reversed = Requests.Study(2).With("vary.floor", new JsonArray(2, 1));
        var unknown = Requests.Study(2).With("vary.ceiling", new JsonArray(1, 2));
        var motionless = Requests.Simulation(Requests.Tiny(), 3);

        Expect.Problem(UnprocessableEntity, await client.PostAsync("/v1/studies", reversed), "vary.floor");
        Expect.Problem(UnprocessableEntity, await client.PostAsync("/v1/studies", unknown), "ceiling");
        Expect.Problem(UnprocessableEntity, await client.PostAsync("/v1/simulations", motionless), "dynamics");
    }

    [Fact]
    public async Task WrongParameter_IsNamed()
    {
        var client = Start("Workers=0");
        var id = await client.SubmitAsync(Requests.Tiny());

        foreach (var wait in (string[])["soon", "-1", "NaN", "1,5"])
        {
            Expect.Problem(BadRequest, await client.PostAsync($"/v1/jobs?wait={wait}", Tiny), "wait must");
        }

        Expect.Problem(BadRequest, await client.GetAsync("/v1/jobs?limit=0"), "limit must");
        Expect.Problem(BadRequest, await client.GetAsync("/v1/jobs?state=2"), "queued, running, done, failed");
        Expect.Problem(BadRequest, await client.GetAsync("/v1/jobs?after=' OR 1=1"), "after must");
        Expect.Problem(BadRequest, await client.GetAsync($"/v1/jobs/{id}/events", "Last-Event-ID: x"), "Last-Event-ID");
        Expect.Problem(NotFound, await client.GetAsync("/v1/solve"), "/swagger");
        Expect.Problem(MethodNotAllowed, await client.GetAsync("/v1/studies"));
        Assert.Single(await client.ListAsync());
    }

    [Fact]
    public async Task DamagedRequests_NeverGetA500AndNeverFailAJob()
    {
        var client = Start();
        var random = new Random(1);
        string[] splinters =
            ["-", "0", "9", "1e308", "\"", "[", "}", ",", "null", "(", "^", "/0", "\\ud800", "\0", "θ"];
        (string Route, JsonNode Request)[] seeds =
        [
            ("jobs", Requests.Walk().With("solver.timeLimit", 0.5)),
            ("simulations", Requests.Simulation(Requests.Walk().With("solver.timeLimit", 0.5), 1)),
            ("studies", Requests.Study(1).With("game.solver.timeLimit", 0.5)),
        ];
        var accepted = new List<string>();
        for (var trial = 0; trial < 600; trial++)
        {
            var (route, request) = seeds[trial % seeds.Length];
            var text = request.ToJsonString();
            var place = random.Next(text.Length);
            var damaged = text.Remove(place, random.Next(2)).Insert(place, splinters[random.Next(splinters.Length)]);

            var reply = await client.PostAsync($"/v1/{route}", Encoding.UTF8.GetBytes(damaged));

            if (reply.Expect(Accepted, BadRequest, UnprocessableEntity).Status == Accepted)
            {
                accepted.Add(reply.Json.Text("id"));
            }
        }

        Assert.NotEmpty(accepted);
        foreach (var id in accepted)
        {
            Assert.Equal("done", (await client.FinishedAsync(id)).Text("state"));
        }
    }

    internal static byte[] Zip(byte[] bytes)
    {
        using var zipped = new MemoryStream();
        using (var gzip = new GZipStream(zipped, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return zipped.ToArray();
    }
}
