using System.Text.Json.Nodes;
using Goop.Documents;

namespace Goop.Tests.Documents;

public class GameSizesTests
{
    [Fact]
    public void The_highway_has_its_known_sizes() =>
        Assert.Equal(new GameSizes(5_058, 885, 879), GameSizes.Of(GameReader.Parse(Sample.Example("highway"))));

    [Theory]
    [InlineData("x^2 + max(up, 1)", 2)]
    [InlineData("abs(x)", 2 + 1 + 2)]
    [InlineData("max(0, x, max(y, 1))", 2 + 2 + 5)]
    public void An_extremum_of_decisions_is_a_slack_and_a_row_for_each_argument(string text, int size) =>
        Assert.Equal(new GameSizes(size, size, size), GameSizes.Of(GameReader.Parse(Sample.Static("minimize", text))));

    [Fact]
    public void A_count_saturates()
    {
        var document = Sample.Edited(Sample.Static("minimize", "x"), game => game["players"]![0]!["preferences"] =
            new JsonArray([.. Enumerable.Range(0, 2_000).Select(_ => new JsonObject { ["minimize"] = "x" })]));
        var game = GameReader.Parse(document, new() { Preferences = 2_000 });
        Assert.Equal(new GameSizes(long.MaxValue, 2_001, 2), GameSizes.Of(game));
    }
}
