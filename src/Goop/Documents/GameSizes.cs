using Goop.Documents.Expressions;
using Goop.Games;

namespace Goop.Documents;

/// <summary>The unknowns of a game under each method, counted from its formulas without building anything.</summary>
/// <param name="Nested">Under <c>nested</c>; this more than doubles with each preference.</param>
/// <param name="Staged">In the last and largest stage of <c>staged</c>.</param>
/// <param name="Weighted">Under <c>weighted</c>.</param>
public sealed record GameSizes(long Nested, long Staged, long Weighted)
{
    /// <summary>Counts a game. A count beyond <see cref="long.MaxValue"/> is given as that.</summary>
    public static GameSizes Of(Game game)
    {
        var shared = default(Block);
        var sharedWith = new Block[game.Players.Count];
        foreach (var constraint in game.SharedConstraints)
        {
            var rows = RowsOf(constraint);
            shared += rows;
            foreach (var player in constraint.Term.Formula.MentionedPlayers())
            {
                sharedWith[player] += rows;
            }
        }

        var nested = shared.Total;
        var weighted = shared.Total;
        foreach (var (index, player) in game.Players.Index())
        {
            var own = BlockOf(player, game.Horizon);
            var levels = player.Preferences.Select(preference => Sum(preference.Terms.Select(SlacksOf))).ToList();
            nested += Nest(own, levels, sharedWith[index]).Total;
            weighted += (own + Sum(levels)).Total;
        }

        var caps = game.Players.Sum(player => player.Preferences.Count - 1);
        return new(Saturate(nested), Saturate(weighted + caps), Saturate(weighted));
    }

    /// <summary>The count that a method needs. <c>auto</c> can always fall back on <c>staged</c>.</summary>
    public long For(SolveMethod? method) => method switch
    {
        SolveMethod.Nested => Nested,
        SolveMethod.Weighted => Weighted,
        _ => Staged,
    };

    // Each level but the last is replaced by its KKT conditions: a multiplier for every row becomes a decision,
    // every decision gets a stationarity row, every inequality multiplier a sign row, and the level one gap row.
    private static Block Nest(Block block, List<Block> levels, Block shared)
    {
        foreach (var slacks in levels.SkipLast(1))
        {
            block += slacks;
            var equalities = block.Equalities + shared.Equalities;
            var inequalities = block.Inequalities + shared.Inequalities;
            block += new Block(equalities + inequalities, block.Decisions, inequalities + 1);
        }

        return block + levels[^1];
    }

    private static Block BlockOf(Player player, double horizon)
    {
        var states = horizon * player.Dynamics.States.Count;
        var decisions = states + horizon * player.Dynamics.Controls.Count + player.Variables.Count;
        return new Block(decisions, states, 0) + Sum(player.Constraints.Select(RowsOf));
    }

    private static Block RowsOf(Constraint constraint)
    {
        var steps = constraint.Term.Steps.Count;
        return SlacksOf(constraint.Term) + (constraint.IsEquality ? new Block(0, steps, 0) : new Block(0, 0, steps));
    }

    private static Block SlacksOf(Term term)
    {
        double steps = term.Steps.Count;
        return Sum(term.Formula.Slacks().Select(extremum => new Block(steps, 0, steps * extremum.Arguments.Count)));
    }

    private static Block Sum(IEnumerable<Block> blocks) => blocks.Aggregate(default(Block), (sum, next) => sum + next);

    private static long Saturate(double count) => double.ConvertToInteger<long>(count);

    // Doubles count exactly up to 2^53, far beyond any limit, and cannot wrap around.
    private readonly record struct Block(double Decisions, double Equalities, double Inequalities)
    {
        public double Total => Decisions + Equalities + Inequalities;

        public static Block operator +(Block a, Block b) =>
            new(a.Decisions + b.Decisions, a.Equalities + b.Equalities, a.Inequalities + b.Inequalities);
    }
}
