using Goop.Results;

namespace Goop.Tests.Solving;

internal static class Traffic
{
    /// <summary>How near any two players come after the initial state.</summary>
    public static double LeastDistance(IReadOnlyList<PlayerResult> players) => (
        from first in players.Index()
        from second in players.Skip(first.Index + 1)
        from step in Enumerable.Range(1, second.States["px"].Length - 1)
        select double.Hypot(
            first.Item.States["px"][step] - second.States["px"][step],
            first.Item.States["py"][step] - second.States["py"][step])).Min();
}
