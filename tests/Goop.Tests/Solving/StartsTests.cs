using System.Text.Json;
using Goop.Documents;
using Goop.Results;
using Goop.Tests.Documents;

namespace Goop.Tests.Solving;

/// <summary>Which equilibrium is found: guesses, several starts, warm starts and seeds.</summary>
public class StartsTests
{
    private const string Overtake = """
        { "horizon": 8, "dt": 0.5, "minDistance": 3,
          "players": [
            { "name": "fast", "dynamics": "doubleIntegrator", "initialState": { "px": 0, "py": 0.2, "vx": 6, "vy": 0 },
              "constraints": ["-5 <= py <= 5", "-3 <= ax <= 3", "-3 <= ay <= 3"],
              "preferences": [{ "satisfy": "px >= 28", "at": "final" }, { "minimize": "ax^2 + ay^2" }] },
            { "name": "slow", "dynamics": "doubleIntegrator", "initialState": { "px": 9, "py": 0, "vx": 2, "vy": 0 },
              "constraints": ["-1 <= py <= 1", "-3 <= ax <= 3", "-3 <= ay <= 3"],
              "preferences": [{ "satisfy": "vx <= 2" }, { "minimize": "ax^2 + ay^2" }] }] }
        """;

    private static readonly SolverOptions Staged = new() { Method = SolveMethod.Staged };

    [Theory]
    [MemberData(nameof(Solves.OrderedMethods), MemberType = typeof(Solves))]
    public void Several_starts_pass_on_the_left_and_on_the_right(SolveMethod method)
    {
        var result = Solves.Run(Overtake, new SolverOptions { Method = method, Starts = 8 }).Expect(SolveStatus.Solved);
        var equilibria = Equilibria(result);
        Assert.Equal([-1, 1], equilibria.Select(Side).Distinct().Order());
        Assert.All(equilibria, players => Assert.Equal(0, players[0].Preferences[0].Value, 1e-4));
    }

    [Fact]
    public void Several_starts_pass_on_both_sides_of_the_highway()
    {
        var result = Solves.Run(Sample.Example("highway"), Staged with { Starts = 12 }).Expect(SolveStatus.Solved);
        Assert.Equal([-1, 1], Equilibria(result).Select(Side).Distinct().Order());
    }

    [Fact]
    public void Each_equilibrium_is_listed_once()
    {
        var hilltop = Solves.Run(KnownGame.All["saddles/hilltop"].Document, Staged with { Starts = 16 });
        Solves.AssertNear([-1, 1], Equilibria(hilltop).Select(players => players[0].Variables["x"]).Order(), 1e-4);

        var unique = Solves.Run(KnownGame.All["basics/cournot-three-firms"].Document, Staged with { Starts = 16 });
        Assert.Empty(unique.Expect(SolveStatus.Solved).Alternatives);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void A_guess_chooses_the_side(int side) =>
        Assert.Equal(side, Side(Solves.Solved(Steered(side), SolveMethod.Auto).Players));

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void A_warm_start_keeps_its_side_and_saves_iterations(int side)
    {
        var cold = Solves.Solved(Steered(side), SolveMethod.Staged);
        var warm = Solves.Run(Overtake, Staged, new() { WarmStart = new(cold.Players) }).Expect(SolveStatus.Solved);
        Solves.AssertNear(cold.Players[0].States["py"], warm.Players[0].States["py"], 1e-3);
        Assert.InRange(warm.Statistics.Iterations, 0, cold.Statistics.Iterations - 1);
    }

    [Fact]
    public void A_shift_moves_the_earlier_controls_forward()
    {
        // Each step has a well at -1 and one at 1, so the answer shows where each step started.
        const string Wells = """
            { "horizon": 4, "dt": 1, "players": [{
              "name": "a", "dynamics": "singleIntegrator", "initialState": { "px": 0, "py": 0 },
              "guess": { "vx": [1, -1, 1, -1] }, "preferences": [{ "minimize": "(vx^2 - 1)^2 + vy^2" }] }] }
            """;
        var earlier = Solves.Solved(Wells, SolveMethod.Staged);
        var shifted = Solves.Run(Wells, Staged, new() { WarmStart = new(earlier.Players, Shift: 1) });
        Solves.AssertNear([-1, 1, -1, -1], shifted.Players[0].Controls["vx"], 1e-4);
    }

    [Theory]
    [InlineData("\"satisfy\": \"x >= 3\"")]
    [InlineData("\"minimize\": \"(x - 3)^2\"")]
    public void A_warm_start_gives_up_a_wish_that_can_no_longer_be_met(string wish)
    {
        var earlier = Solves.Solved(Limited(to: 5), SolveMethod.Staged);
        var uncertified = Staged with { Certify = false };
        var later = Solves.Run(Limited(to: 2), uncertified, new() { WarmStart = new(earlier.Players) });
        Assert.Equal(3, earlier.Variable("a.x"), 1e-4);
        Assert.Equal(2, later.Expect(SolveStatus.Converged).Variable("a.x"), 1e-4);

        string Limited(double to) => $$"""
            { "players": [{ "name": "a", "variables": ["x"], "constraints": ["x <= {{to}}"],
              "preferences": [{ {{wish}} }, { "minimize": "x" }] }] }
            """;
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(-0.2)]
    public void A_warm_start_after_a_small_change_takes_a_few_changes_of_face(double change)
    {
        var earlier = Solves.Run(Sample.Example("highway"), Staged);
        var later = Sample.Edited(Sample.Example("highway"), game =>
        {
            var state = game["players"]![0]!["initialState"]!;
            state["vx"] = state["vx"]!.GetValue<double>() + change;
        });
        var cold = Solves.Run(later, Staged).Expect(SolveStatus.Solved);
        var warm = Solves.Run(later, Staged, new() { WarmStart = new(earlier.Players) }).Expect(SolveStatus.Solved);
        Solves.AssertNear(cold.Players[0].Values()[..2], warm.Players[0].Values()[..2], 1e-6);
        Assert.InRange(warm.Statistics.Iterations, 1, cold.Statistics.Iterations / 2);
    }

    [Fact]
    public void A_warm_start_from_another_game_does_no_harm()
    {
        var known = KnownGame.All["basics/full-throttle"];
        var controls = new Dictionary<string, double[]> { ["ax"] = [double.NaN, -40], ["ay"] = [], ["omega"] = [1] };
        var stranger = Solves.Solved(Overtake, SolveMethod.Staged).Players[0];
        var warm = new WarmStart([stranger, stranger with { Name = "a", Controls = controls }], Shift: 0);
        known.Check(Solves.Run(known.Document, Staged, new() { WarmStart = warm }));
        known.Check(Solves.Run(known.Document, Staged, new() { WarmStart = warm with { Shift = int.MaxValue } }));
    }

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Staged)]
    [InlineData(SolveMethod.Weighted)]
    public void The_same_request_gives_the_same_digits_whatever_came_before(SolveMethod method)
    {
        var options = new SolverOptions { Method = method, Starts = 3, Seed = 7, Detail = ResultDetail.Full };
        var game = GameReader.Parse(Overtake) with { Options = options };
        var solver = new GameSolver();
        var first = solver.Solve(game).Fingerprint();

        solver.Solve(GameReader.Parse(Overtake.Replace("28", "3100")) with { Options = options with { Seed = 8 } });
        Assert.Equal((1, 1), (solver.CacheMisses, solver.CacheHits));
        Assert.Equal(first, solver.Solve(game).Fingerprint());
        Assert.Equal(first, solver.Solve(game, new() { Threads = 3 }).Fingerprint());
    }

    [Fact]
    public void Solves_at_the_same_time_do_not_disturb_each_other()
    {
        string SolveWithGoal(int goal) => Solves.Run(Overtake.Replace("28", $"{goal}"), Staged).Fingerprint();

        var goals = Enumerable.Range(24, 8).ToList();
        Assert.Equal(goals.Select(SolveWithGoal).ToList(), goals.AsParallel().AsOrdered().Select(SolveWithGoal));
    }

    private static string Steered(int side)
    {
        int[] swerve = [3, 3, -3, -3, 0, 0, 0, 0];
        var guess = JsonSerializer.SerializeToNode(new { ay = swerve.Select(push => push * side) });
        return Sample.Edited(Overtake, game => game["players"]![0]!["guess"] = guess);
    }

    private static List<IReadOnlyList<PlayerResult>> Equilibria(SolveResult result) =>
        [result.Players, .. result.Alternatives.Select(alternative => alternative.Players)];

    /// <summary>Whether the first player is above or below the second as it draws level.</summary>
    private static int Side(IReadOnlyList<PlayerResult> players)
    {
        var (passer, passed) = (players[0].States, players[1].States);
        var abreast = Enumerable.Range(0, passer["px"].Length)
            .MinBy(step => Math.Abs(passer["px"][step] - passed["px"][step]));
        return Math.Sign(passer["py"][abreast] - passed["py"][abreast]);
    }
}
