using System.Text.Json;
using Goop.Documents;
using Goop.Games;

namespace Goop.Benchmarks;

/// <summary>Random games of one structure.</summary>
internal sealed record Family(string Name, Func<Random, object> Draw)
{
    /// <summary>The first games of the family, to be solved by <c>staged</c> with no certificate.</summary>
    public Game[] Games(int count) =>
    [
        .. Enumerable.Range(0, count)
            .Select(seed => GameReader.Parse(JsonSerializer.Serialize(Draw(new Random(seed)))))
            .Select(game => game with { Options = new() { Method = SolveMethod.Staged, Certify = false } }),
    ];
}

/// <summary>The families that are measured. In none does a preference mention another player.</summary>
internal static class Families
{
    private static readonly object Effort = new { name = "effort", minimize = "ax^2 + ay^2" };
    private static readonly object SpeedLimit = Satisfy("-limit <= vx <= limit", "-limit <= vy <= limit");
    private static readonly object EndOfRoad = AtTheEnd("px >= 56");

    /// <summary>An ambulance behind two cars, on the paper's road.</summary>
    public static Family Highway(int horizon = 10) => new($"highway, horizon {horizon}", random =>
        Road(random, horizon, [EndOfRoad, SpeedLimit, Effort], [SpeedLimit, EndOfRoad, Effort]));

    /// <summary>The highway with ever stricter speed limits.</summary>
    public static Family Ladder(int levels = 6) => new($"ladder, {levels} levels", random =>
    {
        object[] limits = [.. Enumerable.Range(1, levels - 2)
            .Select(n => Satisfy($"vx <= {16 - (11.0 * n / (levels - 2)):f3}"))];
        return Road(random, 10, [limits[0], EndOfRoad, .. limits[1..], Effort], [.. limits, EndOfRoad, Effort]);
    });

    /// <summary>Two vehicles with four preferences each, due at a crossing together.</summary>
    public static Family Intersection() => new("intersection", random => Traffic(horizon: 10, limit: 10,
    [
        Vehicle(
            "ambulance",
            new { px = random.Between(-32, -27), py = -2, vx = random.Between(8, 10), vy = 0 },
            "-4 <= py <= 4",
            [AtTheEnd("px == 32", "py == -2"), Satisfy("py <= -1"), SpeedLimit, Effort]),
        Vehicle(
            "car",
            new { px = 2, py = random.Between(-30, -24), vx = 0, vy = random.Between(8, 10) },
            "-4 <= px <= 4",
            [Satisfy("px >= 1"), SpeedLimit, AtTheEnd("px == 2", "py == 32"), Effort]),
    ]));

    /// <summary>Unicycles on a circle, each bound for the far side.</summary>
    public static Family Swap(int players = 4) => new($"swap, {players} robots", random => new
    {
        horizon = 12,
        dt = 0.5,
        minDistance = 1.2,
        players = Enumerable.Range(0, players)
            .Select(i => Robot(i, Math.Max(5, 0.8 * players), (Math.Tau * i / players) + random.Between(-0.15, 0.15)))
            .ToList(),
    });

    /// <summary>The highway with any number of vehicles.</summary>
    public static Family Convoy(int players) => new($"highway, {players} players", random =>
        Road(random, 10, [EndOfRoad, SpeedLimit, Effort], [SpeedLimit, EndOfRoad, Effort], players));

    private static object Road(Random random, int horizon, object[] ambulance, object[] car, int players = 3)
    {
        var vehicles = new List<object>();
        for (var px = random.Between(-4, 4); vehicles.Count < players; px += random.Between(7, 13))
        {
            var state = new { px, py = random.Between(-3, 3), vx = random.Between(4, 5.6), vy = 0 };
            var preferences = vehicles.Count == 0 ? ambulance : car;
            vehicles.Add(Vehicle($"vehicle{vehicles.Count}", state, "-6.5 <= py <= 6.5", preferences));
        }

        return Traffic(horizon, limit: 5.6, vehicles);
    }

    private static object Traffic(int horizon, double limit, List<object> players) =>
        new { horizon, dt = 5.0 / horizon, parameters = new { limit }, minDistance = 5.6, players };

    private static object Vehicle(string name, object initialState, string road, object[] preferences) => new
    {
        name,
        dynamics = "doubleIntegrator",
        initialState,
        constraints = (string[])["-3 <= ax <= 3", "-3 <= ay <= 3", road],
        preferences,
    };

    private static object Robot(int index, double radius, double angle)
    {
        var (px, py) = (radius * Math.Cos(angle), radius * Math.Sin(angle));
        var goal = new { minimize = $"(px + ({px:f3}))^2 + (py + ({py:f3}))^2", at = "final" };
        var speedLimit = Satisfy($"0 <= v <= {0.3 * radius:f3}");
        var effort = new { minimize = "a^2 + omega^2" };
        return new
        {
            name = $"robot{index}",
            dynamics = "unicycle",
            initialState = new { px, py, v = 1, heading = angle + Math.PI },
            constraints = (string[])["-2 <= a <= 2", "-1.5 <= omega <= 1.5"],
            preferences = index % 2 == 0 ? [goal, speedLimit, effort] : (object[])[speedLimit, goal, effort],
        };
    }

    private static object Satisfy(params string[] relations) => new { satisfy = relations };

    private static object AtTheEnd(params string[] relations) => new { satisfy = relations, at = "final" };

    private static double Between(this Random random, double low, double high) =>
        low + ((high - low) * random.NextDouble());
}
