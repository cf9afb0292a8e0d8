using System.Text.Json;
using Goop.Documents;
using Goop.Equations;
using Goop.Numerics;
using Goop.Results;
using Goop.Tests.Documents;
using Goop.Tests.Solving;

namespace Goop.Tests.Language;

/// <summary>Games as a person would type them, in YAML.</summary>
internal static class Written
{
    /// <summary>A player that is there only because a game needs one.</summary>
    public const string Idle = "variables: [z]\npreferences: [{ minimize: z^2 }]";

    /// <summary>One player <c>p</c> with the given fields, in a game with the given ones.</summary>
    public static string Game(string game, string player) =>
        $"{game}\nplayers:\n  - name: p\n    {player.ReplaceLineEndings("\n    ")}\n";

    public static SolveResult Solve(string game, string player, SolveMethod method = SolveMethod.Staged) =>
        Solves.Solved(Game(game, player), method);

    /// <summary>The value of an expression that mentions no decision.</summary>
    public static double ValueOf(string game, string expression) =>
        Solve($"{game}\ndefine: {{ it: {JsonSerializer.Serialize(expression)} }}", Idle).Outputs!["it"].Values[0];

    public static GameModel Model(string document)
    {
        var game = GameReader.Parse(document);
        return ModelBuilder.Build(game, new(game), CompileBudget.Unlimited);
    }

    public static void AssertRefused(string game, string player, string path, string words) =>
        Sample.AssertOnlyFault(() => GameReader.Parse(Game(game, player)), path, words);

    public static IReadOnlyList<double> Output(this PlayerResult player, string name) => player.Outputs![name].Values;
}
