using Goop.Tests.Documents;

namespace Goop.Tests.Solving;

/// <summary>Levels whose best trajectories differ only by the error of integration.</summary>
public class FlatValleyTests
{
    private const string Crossing = """
        { "horizon": 15, "dt": 0.4, "players": [
          { "name": "shy", "dynamics": "unicycle",
            "initialState": { "px": 5.61, "py": -2.13, "v": 1.81, "heading": 2.95 },
            "constraints": ["-2 <= a <= 2", "-1 <= omega <= 1", "0 <= v <= 4"],
            "preferences": [
              { "minimize": "(px + 4.65)^2 + (py - 1.77)^2", "at": "final" },
              { "satisfy": "(px - late.px)^2 + (py - late.py)^2 >= 3.6" },
              { "minimize": "a^2 + omega^2" }] },
          { "name": "late", "dynamics": "unicycle",
            "initialState": { "px": -5.17, "py": 3.05, "v": 1.81, "heading": 5.53 },
            "constraints": ["-2 <= a <= 2", "-1 <= omega <= 1", "0 <= v <= 4"],
            "preferences": [
              { "minimize": "(px - 5.65)^2 + (py + 3.65)^2", "at": "final" },
              { "satisfy": "v <= 1.98" },
              { "minimize": "a^2 + omega^2" }] }] }
        """;

    [Fact]
    public void A_robot_that_may_speed_at_any_time_does_not_creep_from_one_such_plan_to_the_next()
    {
        var result = Solves.Solved(Crossing, SolveMethod.Staged);
        Assert.InRange(result.Player("late").Values()[0], 0, 1e-12);
        Assert.InRange(result.Statistics.Iterations, 1, 200);
    }

    [Fact]
    public void A_follower_that_has_drifted_to_the_edge_of_its_lane_still_gets_a_plan()
    {
        var game = Sample.Edited(Sample.Example("lane-merge"), root =>
        {
            double[][] states = [[31.058, -3.129, 8.558, 0.136], [40, 0, 10, 0], [22.906, 1.11, 8.873, 0.039]];
            foreach (var (player, state) in root["players"]!.AsArray().Zip(states))
            {
                foreach (var (name, value) in ((string[])["px", "py", "v", "heading"]).Zip(state))
                {
                    player!["initialState"]![name] = value;
                }
            }
        });
        var result = Solves.Solved(game, SolveMethod.Staged);
        Assert.Equal(0, result.Player("sedan").Values()[0], 1e-9);
        Assert.InRange(result.Statistics.Iterations, 1, 1000);
    }
}
