using Goop.Games;
using Goop.Results;

namespace Goop.Tests.Experiments;

/// <summary>Made-up answers, for endings that a real solve cannot be made to give on demand.</summary>
internal static class Scripted
{
    /// <summary>A cart on a line that follows <c>target</c> if its speed limit lets it.</summary>
    public static string Cart(string target = "10", string solver = "{}") => $$"""
        {
          "horizon": 2,
          "dt": 1,
          "parameters": { "target": {{target}}, "limit": 2 },
          "players": [{
            "name": "cart",
            "dynamics": { "states": ["x"], "controls": ["v"], "next": { "x": "x + dt*v" } },
            "initialState": { "x": 0 },
            "preferences": [
              { "name": "speed", "satisfy": "v <= limit" },
              { "name": "=1+1", "minimize": "(x - target)^2" }
            ]
          }],
          "solver": {{solver}}
        }
        """;

    /// <summary>The cart at one speed throughout, which is also the value of both its preferences.</summary>
    public static PlayerResult[] Driving(Game game, double speed)
    {
        var start = game.Players[0].InitialState[0];
        return
        [
            new(
                "cart",
                new Dictionary<string, double[]> { ["x"] = [start, start + speed, start + 2 * speed] },
                new Dictionary<string, double[]> { ["v"] = [speed, speed] },
                new Dictionary<string, double>(),
                [new("speed", speed, 0, null), new("=1+1", speed, 0, null)]),
        ];
    }

    public static SolveResult Answer(Game game, SolveStatus status, double speed = 1) => new()
    {
        Status = status,
        Message = $"It is {status}.",
        Method = SolveMethod.Staged,
        Players = Driving(game, speed),
    };
}
