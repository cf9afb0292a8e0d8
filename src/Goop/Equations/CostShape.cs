using Goop.Numerics.Expressions;

namespace Goop.Equations;

/// <summary>What can be told of a cost by taking it apart into a weighted sum of terms.</summary>
internal sealed class CostShape
{
    // Pins are an aid; their third derivatives must not cost more than the game.
    private const int MostGradientPinEntries = 20_000;

    /// <param name="isOwn">Whether an input is a decision of the cost's player.</param>
    /// <param name="slackFloors">The least value of each slack that has one.</param>
    public CostShape(
        Expression cost,
        Func<int, bool> isOwn,
        IReadOnlyDictionary<Expression, Expression> slackFloors,
        Differentiator differentiator,
        bool needsPins)
    {
        var graph = cost.Graph;
        var terms = Split(cost).Where(term => OwnSlopes(term.Term).Any()).ToList();
        Cost = graph.Sum(terms.Select(term => term.Coefficient * term.Term));
        var floors = terms.Select(term => IsEvenPower(term.Term) ? graph.Constant(0)
            : slackFloors.TryGetValue(term.Term, out var floor) ? floor : (Expression?)null).ToList();
        var hasFloor = floors.All(floor => floor is not null);
        Floor = hasFloor
            ? graph.Sum(terms.Zip(floors, (term, floor) => term.Coefficient * floor!.Value))
            : graph.Constant(double.NegativeInfinity);
        LeastCoefficient = -terms.Select(term => -term.Coefficient).Distinct()
            .Aggregate(graph.Constant(0), (a, b) => a.Max(b));

        var curved = terms.Select(term => term.Term).Where(term => OwnSlopes(term).Any(IsCurved)).ToList();
        HasHighPower = curved.Any(term => term.Operation == Operation.Power);
        if (needsPins && curved.All(IsFunctionOfOne))
        {
            Pins = [.. curved.Select(term => term.Left).Distinct()];
            IsFixedByPins = curved.Count == terms.Count;
        }
        else if (needsPins)
        {
            Expression[] slopes = [.. OwnSlopes(Cost).Where(IsCurved).Distinct()];
            Pins = slopes.Sum(slope => differentiator.Gradient(slope).Length) <= MostGradientPinEntries ? slopes : [];
        }

        IEnumerable<Expression> OwnSlopes(Expression of) =>
            differentiator.Gradient(of).Where(partial => isOwn(partial.Input)).Select(partial => partial.Slope);

        bool IsCurved(Expression slope) => OwnSlopes(slope).Any();
    }

    /// <summary>The cost without the terms that its player cannot change.</summary>
    public Expression Cost { get; }

    /// <summary>
    /// A value that the cost cannot go below, provided that <see cref="LeastCoefficient"/> is not negative.
    /// </summary>
    public Expression Floor { get; }

    public Expression LeastCoefficient { get; }

    /// <summary>
    /// Expressions that are the same at all minimizers of a convex cost: the inside of each square, or failing that
    /// the gradient. Holding them holds the level to first order, where a cap of σ on its value leaves an error of √σ.
    /// </summary>
    public IReadOnlyList<Expression> Pins { get; } = [];

    /// <summary>Whether the cost is a function of its pins alone.</summary>
    public bool IsFixedByPins { get; }

    public bool HasHighPower { get; }

    private static bool IsSquare(Expression term) => term.Operation == Operation.Multiply && term.Left == term.Right;

    private static bool IsEvenPower(Expression term) =>
        IsSquare(term) || (term.Operation == Operation.Power && double.IsEvenInteger(term.Right.Value));

    /// <summary>Not a root: that is usually a distance, whose minimizers need not share it.</summary>
    private static bool IsFunctionOfOne(Expression term) =>
        IsSquare(term) || term.Operation is (Operation.Power or > Operation.Negate) and not Operation.Sqrt;

    /// <summary>The varying terms of a sum, each with a coefficient that depends on data alone.</summary>
    private static IEnumerable<(Expression Coefficient, Expression Term)> Split(Expression sum)
    {
        var pending = new Stack<(Expression, Expression)>([(sum.Graph.Constant(1), sum)]);
        while (pending.TryPop(out var next))
        {
            var (coefficient, node) = next;
            sum.Graph.Budget.Work(1);
            switch (node.Operation)
            {
                case var _ when !node.Varies:
                    break;
                case Operation.Add or Operation.Subtract:
                    pending.Push((node.Operation == Operation.Add ? coefficient : -coefficient, node.Right));
                    pending.Push((coefficient, node.Left));
                    break;
                case Operation.Negate:
                    pending.Push((-coefficient, node.Left));
                    break;
                case Operation.Multiply when !node.Left.Varies:
                    pending.Push((coefficient * node.Left, node.Right));
                    break;
                case Operation.Multiply when !node.Right.Varies:
                    pending.Push((coefficient * node.Right, node.Left));
                    break;
                default:
                    yield return next;
                    break;
            }
        }
    }
}
