using Goop.Documents.Expressions;
using Goop.Games;
using Goop.Numerics.Expressions;

namespace Goop.Equations;

/// <summary>
/// Tells whether a term can depend on a decision at all. It cannot if it mentions only states that no control or
/// variable moves, or if its decisions cancel once each state is replaced by the rule that gives it.
/// </summary>
internal sealed class Dependence
{
    // Cancellation is a slip of a short formula, and looking for it costs a gradient.
    private const int LongestCancelling = 100;

    private readonly FormulaBuilder formulas;
    private readonly Differentiator differentiator;
    private readonly FormulaBuilder.View substituted;
    private readonly HashSet<Formula> moved = [];

    /// <param name="nextStates">See <see cref="DynamicsBuilder.NextStates"/>.</param>
    public Dependence(Game game, FormulaBuilder formulas, Differentiator differentiator, Expression[][][] nextStates)
    {
        (this.formulas, this.differentiator, substituted) = (formulas, differentiator, new(nextStates));
        FindMoved(game);
    }

    public bool HasDecision(Term term) => IsMoved(term.Formula) && !Cancels(term);

    private static bool IsChosen(Formula part) => part is Formula.Decision { Kind: not DecisionKind.State };

    private bool IsMoved(Formula formula) =>
        formula.Parts(Traits.Decision)
            .Any(part => IsChosen(part) || (part is Formula.Decision && moved.Contains(part)));

    private bool Cancels(Term term) => term.Formula.Size <= LongestCancelling
        && term.Formula.Has(Traits.State)
        && !term.Formula.Parts().Any(part => part is Formula.OverTime { Step: null })
        && term.Steps.OrderDescending().All(step =>
            differentiator.Gradient(formulas.AsIs(term.Formula, step, substituted)).Length == 0);

    /// <summary>Follows each decision into the rules and definitions that read it, and on from those.</summary>
    private void FindMoved(Game game)
    {
        var readers = new Dictionary<Formula, List<Formula>>();
        var pending = new Stack<(Formula Reader, Formula Read)>(
            from player in game.Players.Index()
            from rule in player.Item.Dynamics.Rules.Index()
            let start = player.Item.InitialRules.GetValueOrDefault(rule.Index, player.Item.TimeStep)
            from read in new[] { rule.Item, start, player.Item.TimeStep }
            select ((Formula)new Formula.Decision(player.Index, DecisionKind.State, rule.Index), read));
        var reached = new Stack<Formula>();
        while (pending.TryPop(out var link))
        {
            if (IsChosen(link.Read))
            {
                reached.Push(link.Reader);
            }
            else if (link.Read is Formula.Decision or Formula.Definition)
            {
                if (readers.TryAdd(link.Read, []) && link.Read is Formula.Definition named)
                {
                    pending.Push((named, named.Body));
                }

                readers[link.Read].Add(link.Reader);
            }
            else if (link.Read.Has(Traits.Decision))
            {
                Array.ForEach(link.Read.Operands(), operand => pending.Push((link.Reader, operand)));
            }
        }

        while (reached.TryPop(out var reader))
        {
            if (moved.Add(reader))
            {
                readers.GetValueOrDefault(reader)?.ForEach(reached.Push);
            }
        }
    }
}
