using System.Text.Json;
using Goop.Results;

namespace Goop.Tests.Solving;

/// <summary>What must hold for any game, tried on seeded random ones. A failure shows the game.</summary>
public class PropertyTests
{
    private const double Tolerance = 1e-7;

    private static readonly int[] Seeds = [.. Enumerable.Range(0, 25)];

    [Theory]
    [InlineData(SolveMethod.Auto, false)]
    [InlineData(SolveMethod.Auto, true)]
    [InlineData(SolveMethod.Staged, false)]
    [InlineData(SolveMethod.Staged, true)]
    public void A_planted_solution_is_found(SolveMethod method, bool isQuadratic) => Assert.All(Seeds, seed =>
    {
        var game = new PlantedGame(seed, isQuadratic);
        AssertAnswer(game.Answer, game.Document(), method);
    });

    [Fact]
    public void Reordering_the_players_changes_no_answer() => Assert.All(Seeds, seed =>
    {
        var game = new PlantedGame(100 + seed, isQuadratic: seed % 2 == 0);
        AssertAnswer(game.Answer, game.Document(isReversed: true), SolveMethod.Staged);
    });

    [Fact]
    public void Renaming_changes_not_a_digit() => Assert.All(Seeds, seed =>
    {
        static string Renamed(string text) => text.Replace("p0", "zebra").Replace("x1", "alpha");

        var document = new PlantedGame(200 + seed, isQuadratic: seed % 2 == 0).Document();
        var original = Solves.Run(document, SolveMethod.Staged).Players;
        var renamed = Solves.Run(Renamed(document), SolveMethod.Staged).Players;
        Assert.Equal("zebra", renamed[0].Name);
        Assert.Equal(
            original.SelectMany(player => player.Variables.Values),
            renamed.SelectMany(player => player.Variables.Values));
    });

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Staged)]
    public void Multiplying_preferences_by_a_thousand_or_a_thousandth_changes_no_answer(SolveMethod method) =>
        Assert.All(Seeds, seed =>
        {
            double[] factors = [1e-3, 1e3, 1];
            var game = new PlantedGame(300 + seed, isQuadratic: seed % 2 == 0);
            AssertAnswer(game.Answer, game.Document((player, rank) => factors[(seed + player + rank) % 3]), method);
        });

    [Fact]
    public void Nested_and_staged_agree_where_the_answer_is_unique() => Assert.All(Seeds, seed =>
    {
        var document = RandomWishes(new Random(seed));
        var staged = Solves.Solved(document, SolveMethod.Staged).Players[0].Variables;
        var answer = new KnownAnswer(staged.ToDictionary(entry => $"a.{entry.Key}", entry => entry.Value));
        AssertAnswer(answer, document, SolveMethod.Nested);
    });

    // Whole coefficients make ties and degenerate corners common. The last level is strictly convex.
    private static string RandomWishes(Random random)
    {
        string[] variables = ["w", "x", "y", "z"];
        string Form() => string.Join(" + ", variables.Select(name => $"{random.Next(-2, 3)}*{name}"));
        string Wish() => $"{Form()} >= {random.Next(-2, 9)}";

        string[] constraints = [.. variables.Select(name => $"-3 <= {name} <= 3"), $"{Form()} <= 2"];
        object[] preferences =
        [
            new { satisfy = new[] { Wish(), Wish() } },
            new { minimize = Form() },
            new { minimize = variables.Select(name => $"({name} - {random.Next(-4, 5)})^2").ToList() },
        ];
        return JsonSerializer.Serialize(new { players = new { name = "a", variables, constraints, preferences } });
    }

    private static void AssertAnswer(KnownAnswer answer, string document, SolveMethod method)
    {
        var result = Solves.Run(document, method);
        var errors = result.Status == SolveStatus.Solved ? answer.Errors(result, Tolerance) : [result.Message];
        Assert.True(errors.Count == 0, $"{string.Join("; ", errors)}\n{document}\n{JsonSerializer.Serialize(answer)}");
    }
}
