using System.Text.Json.Nodes;
using Goop.Documents;
using Goop.Tests.Documents;

namespace Goop.Tests.Solving;

/// <summary>Numbers that say nothing of a game's scale must not change its answer.</summary>
public class NuisanceTests
{
    public static TheoryData<string> GamesIn(string file) =>
        new(KnownGame.All.Keys.Where(name => name.Split('/')[0] == file));

    [Theory]
    [MemberData(nameof(GamesIn), "basics")]
    [MemberData(nameof(GamesIn), "coupled")]
    [MemberData(nameof(GamesIn), "starts")]
    public void A_guess_that_is_all_but_zero(string name) => Check(name, (player, decision) =>
    {
        player["guess"] ??= new JsonObject();
        player["guess"]![decision] ??= 1e-7;
    });

    [Theory]
    [MemberData(nameof(GamesIn), "basics")]
    [MemberData(nameof(GamesIn), "dynamics")]
    public void Bounds_that_are_far_away(string name) => Check(name, (player, decision) =>
    {
        player["constraints"] ??= new JsonArray();
        player["constraints"]!.AsArray().Add($"-1e10 <= {decision} <= 1e10");
    });

    [Theory]
    [InlineData("bicycle", "steer", 1e-15)]
    [InlineData("bicycle", "steer", 1e-9)]
    [InlineData("bicycle", "steer", 1e-3)]
    [InlineData("bicycle", "steer", 0.03)]
    [InlineData("unicycle", "omega", 1e-9)]
    [InlineData("unicycle", "omega", 1e-3)]
    public void A_vehicle_that_is_all_but_at_rest_sets_off(string model, string turn, double speed)
    {
        var result = Solves.Solved(
            $$"""
            { "horizon": 6, "dt": 0.7, "players": [{
              "name": "a", "dynamics": "{{model}}",
              "initialState": { "px": 2, "py": -5, "v": {{speed}}, "heading": 4.3 },
              "constraints": ["abs(a) <= 2", "abs({{turn}}) <= 0.7"],
              "preferences": [{ "satisfy": "py >= -3", "at": "final" }, { "minimize": "a^2 + {{turn}}^2" }] }] }
            """,
            SolveMethod.Staged);
        Assert.Equal(-3, result.Players[0].States["py"][^1], 1e-5);
    }

    private static void Check(string name, Action<JsonNode, string> editDecision)
    {
        var known = KnownGame.All[name];
        var edited = Sample.Edited(known.Document, root =>
        {
            foreach (var (player, node) in GameReader.Parse(known.Document).Players.Zip(root["players"]!.AsArray()))
            {
                foreach (var decision in player.Variables.Concat(player.Dynamics.Controls))
                {
                    editDecision(node!, decision);
                }
            }
        });
        known.Check(Solves.Run(edited, SolveMethod.Staged));
    }
}
