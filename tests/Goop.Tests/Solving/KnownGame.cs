using System.Text.Json;
using System.Text.Json.Serialization;
using Goop.Results;

namespace Goop.Tests.Solving;

/// <summary>An entry of a file in <c>Games</c>. The comment above it there gives the working.</summary>
/// <param name="Game">The document.</param>
/// <param name="Answers">Every right answer; null when the game has none.</param>
/// <param name="Mentions">What the message must name.</param>
/// <param name="Status">How a solve must end.</param>
/// <param name="Tolerance">The absolute error allowed in each number of an answer.</param>
internal sealed record KnownGame(
    JsonElement Game,
    KnownAnswer[]? Answers = null,
    string[]? Mentions = null,
    SolveStatus Status = SolveStatus.Solved,
    double Tolerance = 1e-4)
{
    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        ReadCommentHandling = JsonCommentHandling.Skip,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters = { new JsonStringEnumConverter() },
    };

    /// <summary>By file and name, as in <c>basics/shared-budget</c>.</summary>
    public static IReadOnlyDictionary<string, KnownGame> All { get; } = (
        from file in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Solving", "Games"))
        from entry in JsonSerializer.Deserialize<Dictionary<string, KnownGame>>(File.ReadAllText(file), Format)!
        select ($"{Path.GetFileNameWithoutExtension(file)}/{entry.Key}", entry.Value)).ToDictionary();

    public string Document => Game.GetRawText();

    public void Check(SolveResult result)
    {
        result.Expect(Status);
        Assert.All(Mentions ?? [], words => Assert.Contains(words, result.Message));
        if (Status == SolveStatus.Solved)
        {
            Assert.InRange(result.Residuals.Feasibility, 0, 1e-6);
            var fewest = Answers!.Select(answer => answer.Errors(result, Tolerance)).MinBy(errors => errors.Count)!;
            Assert.True(fewest.Count == 0, string.Join("; ", fewest));
        }
    }
}

/// <summary>What is known of an equilibrium.</summary>
/// <param name="Values">Variables by qualified name.</param>
/// <param name="Preferences">For each player, the values of its first preferences; null where one is not known.</param>
internal sealed record KnownAnswer(
    Dictionary<string, double>? Values = null, Dictionary<string, double?[]>? Preferences = null)
{
    public List<string> Errors(SolveResult result, double tolerance)
    {
        var variables =
            from entry in Values ?? []
            select (Name: entry.Key, Expected: (double?)entry.Value, Actual: result.Variable(entry.Key));
        var preferences =
            from entry in Preferences ?? []
            from pair in entry.Value.Zip(result.Player(entry.Key).Preferences)
            select (Name: $"{pair.Second.Name} of {entry.Key}", Expected: pair.First, Actual: pair.Second.Value);
        return
        [
            .. from number in variables.Concat(preferences)
               where number.Expected is { } expected && !(Math.Abs(number.Actual - expected) <= tolerance)
               select $"{number.Name} is {number.Actual}, not {number.Expected}",
        ];
    }
}
