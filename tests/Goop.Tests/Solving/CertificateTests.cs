using Goop.Methods.Certificate;
using Goop.Methods.Starts;
using Goop.Results;
using Goop.Tests.Documents;

namespace Goop.Tests.Solving;

/// <summary>The best-response check on its own, at points that the solver would not offer it.</summary>
public class CertificateTests
{
    [Theory]
    [InlineData("basics/shortest-point-of-a-line", 10)]
    [InlineData("basics/least-effort-to-a-goal", 2)]
    [InlineData("basics/blocked-by-another", 10)]
    [InlineData("levels/exponential-on-top", 10)]
    [InlineData("levels/chain-of-squares", 3)]
    [InlineData("coupled/top-follows-a-lower-level", 50)]
    public void A_weighted_answer_is_refuted_and_the_equilibrium_is_not(string name, double alpha)
    {
        var game = KnownGame.All[name].Document;
        var weighted = Solves.Run(game, new SolverOptions { Method = SolveMethod.Weighted, Alpha = alpha });
        Assert.NotNull(Judge(game, weighted.Expect(SolveStatus.Converged).Players).Better);
        Assert.Null(Judge(game, Solves.Solved(game, SolveMethod.Staged).Players).Fault);
    }

    [Fact]
    public void A_weighted_highway_is_refuted_at_the_ambulances_goal()
    {
        var game = Sample.Example("highway");
        var weighted = Solves.Run(game, new SolverOptions { Method = SolveMethod.Weighted, Alpha = 1 });
        var verdict = Judge(game, weighted.Players);
        Assert.Equal((0, 0), (verdict.Fault!.Player, verdict.Fault.Rank));
        Assert.InRange(verdict.Gains[0]!.Value, 0.01, weighted.Players[0].Preferences[0].Value + 1e-6);
    }

    [Fact]
    public void A_weighted_answer_to_a_random_game_is_refuted_whenever_it_is_off()
    {
        var wrong = (
            from seed in Enumerable.Range(0, 40)
            let game = new PlantedGame(seed, isQuadratic: true)
            let weighted = Solves.Run(game.Document(), new SolverOptions { Method = SolveMethod.Weighted, Alpha = 3 })
            where weighted.Status == SolveStatus.Converged && game.Answer.Errors(weighted, tolerance: 0.1).Count > 0
            select (Document: game.Document(), weighted.Players)).ToList();
        Assert.InRange(wrong.Count, 20, 40);
        Assert.All(wrong, answer => Assert.NotNull(Judge(answer.Document, answer.Players).Better));
    }

    // In each of these the guess is feasible and stationary.
    [Theory]
    [InlineData("saddles/hilltop", 0)]
    [InlineData("saddles/flat-hilltop", 0)]
    [InlineData("saddles/inflection", 0)]
    [InlineData("saddles/mountain-pass", 0)]
    [InlineData("saddles/curved-way-down", 0)]
    [InlineData("saddles/saddle-in-the-second-level", 1)]
    [InlineData("saddles/far-side-of-a-circle", 0)]
    [InlineData("saddles/pendulum-at-the-bottom", 0)]
    [InlineData("starts/product-from-zero", 0)]
    public void A_saddle_is_refuted(string name, int rank)
    {
        var verdict = Judge(KnownGame.All[name].Document, players: []);
        Assert.NotNull(verdict.Better);
        Assert.Equal(rank, verdict.Fault!.Rank);
    }

    [Fact]
    public void A_car_exactly_behind_another_is_refuted()
    {
        var game = KnownGame.All["saddles/exactly-in-line"].Document;
        var onRails = Sample.Edited(game, root => root["players"]![0]!["constraints"]!.AsArray().Add("ay == 0"));
        var queued = Solves.Solved(onRails, SolveMethod.Staged).Players;
        Assert.Equal(14, queued[0].Preferences[0].Value, 1e-4);

        var verdict = Judge(game, queued);
        Assert.NotNull(verdict.Better);
        Assert.Equal((0, 0), (verdict.Fault!.Player, verdict.Fault.Rank));
    }

    [Theory]
    [InlineData(1e-7, true)]
    [InlineData(1e-10, false)]
    public void Room_that_a_level_leaves_is_a_gain_below_it_whatever_its_price(double shortfall, bool isRefuted)
    {
        // At this x the disc lets y reach √(2 × shortfall).
        const string Game = """
            { "players": [{ "name": "a", "variables": ["x", "y"], "constraints": ["x^2 + y^2 <= 1"],
              "preferences": [{ "maximize": "x" }, { "maximize": "y" }] }] }
            """;
        var exact = Solves.Solved(Game, SolveMethod.Staged).Players[0];
        var inside = new Dictionary<string, double> { ["x"] = 1 - shortfall, ["y"] = 0 };
        var verdict = Judge(Game, [exact with { Variables = inside }]);
        Assert.Equal(isRefuted, verdict.Better is not null);
        Assert.Equal(isRefuted ? Math.Sqrt(2 * shortfall) : 0, verdict.Gains[1]!.Value, 2e-5);
    }

    /// <summary>The verdict on these players' decisions; those of a player that is left out are its guess.</summary>
    private static Verdict Judge(string document, IReadOnlyList<PlayerResult> players)
    {
        var run = Solves.Prepare(document);
        var point = UserGuess.Point(run.Game, new(run.Game), run.Compiled, new WarmStart(players));
        run.Compiled.Tighten(point);
        run.MeasureAt(point);
        return new BestResponseCheck(run, point, SolveMethod.Staged).Run();
    }
}
