using Goop.Results;

namespace Goop.Tests.Solving;

/// <summary>One manoeuvre, written with other origins and units of length and time.</summary>
public class CoordinateTests
{
    [Theory]
    [InlineData(SolveMethod.Auto, 5e6, 1, 1)]
    [InlineData(SolveMethod.Staged, 5e6, 1, 1)]
    [InlineData(SolveMethod.Staged, -5e6, 1, 1)]
    [InlineData(SolveMethod.Auto, 0, 1e3, 1)]
    [InlineData(SolveMethod.Staged, 0, 1e3, 1)]
    [InlineData(SolveMethod.Auto, 0, 1e-3, 1)]
    [InlineData(SolveMethod.Staged, 0, 1e-3, 1)]
    [InlineData(SolveMethod.Staged, 0, 1, 1e3)]
    [InlineData(SolveMethod.Staged, 0, 1e-3, 1 / 3600.0)]
    public void The_path_is_the_same(SolveMethod method, double origin, double metre, double second)
    {
        var plain = Solves.Solved(Overtake(origin: 0, metre: 1, second: 1), method);
        var moved = Solves.Solved(Overtake(origin, metre, second), method);
        Solves.AssertNear(Path(plain), Path(moved).Select(position => (position - origin) / metre), 1e-3);
        Assert.Equal(3, Traffic.LeastDistance(moved.Players) / metre, 1e-3);
    }

    private static IEnumerable<double> Path(SolveResult result) =>
        result.Players.SelectMany(player => player.States["px"].Concat(player.States["py"]));

    private static string Overtake(double origin, double metre, double second) => $$"""
        { "horizon": 8, "dt": {{0.5 * second}}, "minDistance": {{3 * metre}},
          "parameters": { "o": {{origin}}, "m": {{metre}}, "s": {{second}} },
          "players": [
            { "name": "fast", "dynamics": "doubleIntegrator",
              "initialState": { "px": {{origin}}, "py": {{origin + metre}}, "vx": {{6 * metre / second}}, "vy": 0 },
              "constraints": ["o <= py <= o + 5*m", "abs(ax) <= 3*m/s^2", "abs(ay) <= 3*m/s^2"],
              "preferences": [{ "satisfy": "px >= o + 28*m", "at": "final" }, { "minimize": "ax^2 + ay^2" }] },
            { "name": "slow", "dynamics": "doubleIntegrator",
              "initialState": {
                "px": {{origin + (9 * metre)}}, "py": {{origin}}, "vx": {{2 * metre / second}}, "vy": 0 },
              "constraints": ["o - m <= py <= o + m", "abs(ax) <= 3*m/s^2", "abs(ay) <= 3*m/s^2"],
              "preferences": [{ "satisfy": "vx <= 2*m/s" }, { "minimize": "ax^2 + ay^2" }] }] }
        """;
}
