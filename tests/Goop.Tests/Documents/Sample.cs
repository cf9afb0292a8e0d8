using System.Text.Json;
using System.Text.Json.Nodes;
using Goop.Documents;

namespace Goop.Tests.Documents;

/// <summary>Small documents for tests, and ways to look at their faults.</summary>
internal static class Sample
{
    /// <summary>Uses most of the format, in its plain form.</summary>
    public const string Road = """
        {
          "name": "café",
          "horizon": 3,
          "dt": 0.5,
          "parameters": { "limit": 5.6, "lane": [1, 2, 3] },
          "minDistance": 2,
          "sharedConstraints": ["car.px + bike.px <= 100"],
          "players": [
            {
              "name": "car",
              "dynamics": "doubleIntegrator",
              "initialState": { "px": 0, "py": 0, "vx": 5, "vy": 0 },
              "constraints": ["-3 <= ax <= 3"],
              "preferences": [
                { "name": "goal", "satisfy": "px >= 56", "at": "final" },
                { "minimize": "ax^2 + 2*(py - lane)^2", "at": [2] }
              ]
            },
            {
              "name": "bike",
              "dynamics": { "model": "bicycle", "wheelbase": 1.1 },
              "initialState": { "px": 9, "py": 1, "v": 4, "heading": 0 },
              "variables": ["pace"],
              "guess": { "pace": 4, "a": [1, 0, -1] },
              "preferences": [{ "satisfy": ["v == pace", "pace <= limit"] }]
            }
          ],
          "solver": { "method": "staged", "timeLimit": 5, "certify": false }
        }
        """;

    public static string Example(string name) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "examples", name + ".json"));

    /// <summary><see cref="Road"/> with one piece of its text replaced.</summary>
    public static string RoadWith(string plain, string replacement)
    {
        Assert.Contains(plain, Road);
        return Road.Replace(plain, replacement);
    }

    /// <summary>One player with variables x and y, parameters up = 2 and down = -2, and one preference.</summary>
    public static string Static(string goal, string text) => $$"""
        {
          "parameters": { "up": 2, "down": -2 },
          "players": [{
            "name": "a",
            "variables": ["x", "y"],
            "preferences": [{ "{{goal}}": {{JsonSerializer.Serialize(text)}} }]
          }]
        }
        """;

    public static string Edited(string document, Action<JsonNode> edit)
    {
        var root = JsonNode.Parse(document)!;
        edit(root);
        return root.ToJsonString();
    }

    public static IReadOnlyDictionary<string, string[]> Faults(string document, GameLimits? limits = null) =>
        Assert.Throws<InvalidDocumentException>(() => GameReader.Parse(document, limits)).Errors;

    public static string OnlyFault(string document) => Assert.Single(Assert.Single(Faults(document)).Value);

    public static void AssertOnlyFault(Action read, string path, string words)
    {
        var fault = Assert.Single(Assert.Throws<InvalidDocumentException>(read).Errors);
        Assert.Equal(path, fault.Key);
        Assert.Contains(words, Assert.Single(fault.Value));
    }
}
