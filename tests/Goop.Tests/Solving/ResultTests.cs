using Goop.Results;
using Goop.Tests.Documents;

namespace Goop.Tests.Solving;

/// <summary>What a result holds, checked against the game and not against the solver.</summary>
public class ResultTests
{
    private static readonly string Highway = Sample.Example("highway");

    [Theory]
    [MemberData(nameof(Solves.OrderedMethods), MemberType = typeof(Solves))]
    public void The_highway_obeys_its_dynamics_its_distance_and_its_orders(SolveMethod method)
    {
        var result = Solves.Solved(Highway, method);
        foreach (var player in result.Players)
        {
            var (px, vx, ax) = (player.States["px"], player.States["vx"], player.Controls["ax"]);
            Solves.AssertNear(ax.Select((push, k) => px[k] + (0.5 * vx[k]) + (0.125 * push)), px.Skip(1), 1e-6);
            Solves.AssertNear(ax.Select((push, k) => vx[k] + (0.5 * push)), vx.Skip(1), 1e-6);
            Assert.Equal(ax.Concat(player.Controls["ay"]).Sum(push => push * push), player.Values()[2], 1e-9);
            Assert.Equal(0, player.Values()[0], 1e-4);
            Assert.All(player.Preferences, preference => Assert.InRange(preference.Gain!.Value, 0, 1e-3));
        }

        Assert.InRange(Traffic.LeastDistance(result.Players), 5.6 - 1e-6, 5.6 + 1e-3);
        Assert.InRange(result.Player("ambulance").States["vx"].Max(), 11, 20);
    }

    [Theory]
    [MemberData(nameof(Solves.OrderedMethods), MemberType = typeof(Solves))]
    public void Without_the_certificate_no_more_than_convergence_is_claimed(SolveMethod method)
    {
        var options = new SolverOptions { Method = method, Certify = false };
        var result = Solves.Run(KnownGame.All["basics/full-throttle"].Document, options).Expect(SolveStatus.Converged);
        Solves.AssertNear([2, 3, 4], result.Player("a").Values(), 1e-4);
        Assert.All(result.Player("a").Preferences, preference => Assert.Null(preference.Gain));
    }

    [Theory]
    [InlineData(SolveMethod.Nested)]
    [InlineData(SolveMethod.Staged)]
    [InlineData(SolveMethod.Weighted)]
    public void Full_detail_adds_the_vector_and_changes_nothing_else(SolveMethod method)
    {
        var game = KnownGame.All["basics/blocked-by-another"].Document;
        var full = Solves.Run(game, new SolverOptions { Method = method, Detail = ResultDetail.Full });
        Assert.Equal(Solves.Run(game, method).Fingerprint(), (full with { Vector = null }).Fingerprint());

        var decisions = full.Vector!.Where(block => block.Label == "decisions").ToList();
        Assert.Equal(["a", "b"], decisions.Select(block => block.Player));
        Solves.AssertNear(
            [full.Variable("a.x"), full.Variable("b.y")], decisions.SelectMany(block => block.Values), 1e-12);
        Assert.Contains(full.Vector!, block => block.Player is null);
    }

    [Fact]
    public void The_nested_vector_holds_every_unknown_and_the_induced_multipliers_of_each_inner_level()
    {
        var result = Solves.Run(Highway, new SolverOptions { Method = SolveMethod.Nested, Detail = ResultDetail.Full });
        var vector = result.Expect(SolveStatus.Solved).Vector!;
        Assert.Equal(result.Statistics.Unknowns, vector.Sum(block => block.Values.Count));

        var induced = vector.Where(block => block.Label == "induced inequality multipliers").ToList();
        Assert.Equal([1, 2], induced.Where(block => block.Player == "car1").Select(block => block.Level));
        Assert.InRange(induced.SelectMany(block => block.Values).Min(), -1e-9, 1e-3);
    }
}
