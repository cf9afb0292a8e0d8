using System.Text.Json.Nodes;
using Goop.Documents;
using Goop.Games;

namespace Goop.Tests.Documents;

public class LimitTests
{
    public static TheoryData<string, string> DeepShapes { get; } = new()
    {
        { "(", ")" },
        { "-", "" },
        { "x^", "" },
        { "1 - 2*sin(", ")^2" },
        { "1 + max(0, ", ")" },
    };

    [Theory]
    [InlineData("\"horizon\": 3", "\"horizon\": 2e9", "horizon", "2,000,000,000 steps, and the limit (Horizon)")]
    [InlineData("\"timeLimit\": 5", "\"starts\": 65", "solver.starts", "65 starts, and the limit (Starts) is 64")]
    [InlineData("\"timeLimit\": 5", "\"timeLimit\": 1e9", "solver.timeLimit", "(TimeLimit) is 3,600")]
    public void A_refusal_names_the_limit_and_the_size(string plain, string large, string path, string words) =>
        Sample.AssertOnlyFault(() => GameReader.Parse(Sample.RoadWith(plain, large)), path, words);

    [Fact]
    public void Each_limit_is_a_setting()
    {
        void Refused(GameLimits limits, string path, string words) =>
            Sample.AssertOnlyFault(() => GameReader.Parse(Sample.Road, limits), path, words);

        Refused(new() { Players = 1 }, "players", "2 players");
        Refused(new() { Preferences = 1 }, "players[0].preferences", "2 preferences");
        Refused(new() { Unknowns = 50 }, "$", "(Unknowns) is 50");
        Refused(new() { ExpressionLength = 22 }, "sharedConstraints[0]", "23 characters");

        var nested = Sample.Static("minimize", "((x))");
        var faults = Sample.Faults(nested, new() { ExpressionDepth = 1 });
        Assert.Contains("(ExpressionDepth) is 1", faults.Single().Value[0]);
    }

    [Fact]
    public void The_default_time_limit_keeps_within_the_setting() =>
        Assert.Equal(10, GameReader.Parse(Sample.Static("minimize", "x"), new() { TimeLimit = 10 }).Options.TimeLimit);

    [Theory]
    [MemberData(nameof(DeepShapes))]
    public void Nesting_up_to_the_limit_is_read_on_a_small_stack(string open, string close)
    {
        var document = Sample.Static("minimize", Repeat(open, 200) + "x" + Repeat(close, 200));
        Exception? fault = null;
        var thread = new Thread(() => fault = Record.Exception(() => GameReader.Parse(document)), 256 * 1024);
        thread.Start();
        thread.Join();
        Assert.Null(fault);
    }

    [Theory]
    [InlineData("(", ")", 20_000)]
    [InlineData("-", "", 90_000)]
    [InlineData("x^", "", 40_000)]
    [InlineData("sin(", ")", 201)]
    public void Deeper_nesting_is_refused(string open, string close, int depth) => Assert.Contains(
        "(ExpressionDepth) is 200",
        Sample.OnlyFault(Sample.Static("minimize", Repeat(open, depth) + "x" + Repeat(close, depth))));

    [Fact]
    public void Nested_abs_does_not_double_the_work()
    {
        var game = GameReader.Parse(Sample.Static("minimize", Repeat("abs(", 60) + "up" + Repeat(")", 60)));
        Assert.InRange(game.Players[0].Preferences[0].Terms[0].Formula.Size, 60, 200);
    }

    [Fact]
    public void Deeply_nested_JSON_is_refused() =>
        Assert.Throws<MalformedJsonException>(() => GameReader.Parse(Repeat("[", 100_000)));

    [Fact]
    public void A_sum_of_5000_terms_is_flat()
    {
        var game = GameReader.Parse(Sample.Static("minimize", "y" + Repeat(" + (x - 1)^2", 4_999)));
        Assert.Equal(5_000, Assert.IsType<Formula.Sum>(game.Players[0].Preferences[0].Terms[0].Formula).Terms.Length);
    }

    [Fact]
    public void Sixteen_levels_are_too_many_for_nested_alone()
    {
        static string Ladder(string method) => Sample.Edited(Sample.Road, game =>
        {
            var levels = Enumerable.Range(1, 16).Select(level => new JsonObject { ["satisfy"] = $"vx <= {level}" });
            game["players"]![0]!["preferences"] = new JsonArray([.. levels]);
            game["solver"]!["method"] = method;
        });

        Sample.AssertOnlyFault(() => GameReader.Parse(Ladder("nested")), "solver.method", "Under 'staged' it has");
        Assert.Equal(16, GameReader.Parse(Ladder("auto")).Players[0].Preferences.Count);
    }

    [Fact]
    public void Reading_stops_once_the_relations_alone_are_too_many() => Sample.AssertOnlyFault(
        () => GameReader.Parse(Sample.RoadWith("\"-3 <= ax <= 3\"", Repeat("\"ax > 0\",", 99)), new() { Unknowns = 9 }),
        "$",
        "more relations and terms than the limit (Unknowns) of 9");

    [Fact]
    public void Reading_stops_after_many_faults()
    {
        var faults = Sample.Faults(Sample.RoadWith("\"-3 <= ax <= 3\"", Repeat("\"ax\",", 10_000)));
        Assert.Equal(201, faults.Count);
        Assert.Contains("stopped", faults["$"][0]);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
