using Goop.Numerics.Expressions;

namespace Goop.Equations;

/// <summary>What can be told of a cost by taking it apart into a weighted sum of terms.</summary>
internal sealed class CostShape
{
    private readonly HashSet<int> linearInputs;

    /// <param name="isOwn">Whether an input is a decision of the cost's player.</param>
    /// <param name="slackFloors">The least value of each slack that has one.</param>
    public CostShape(
        Expression cost,
        Func<int, bool> isOwn,
        IReadOnlyDictionary<Expression, Expression> slackFloors,
        Differentiator differentiator,
        bool needsBases)
    {
        var graph = cost.Graph;
        var rules = new CompositionRules(graph, isOwn);
        var terms = Split(cost).Where(term => !rules.IsConstant(term.Term)).ToList();
        Cost = graph.Sum(terms.Select(term => term.Coefficient * term.Term));
        var floors = terms.Select(term => IsEvenPower(term.Term) ? graph.Constant(0)
            : slackFloors.TryGetValue(term.Term, out var floor) ? floor : (Expression?)null).ToList();
        var hasFloor = floors.All(floor => floor is not null);
        Floor = hasFloor
            ? graph.Sum(terms.Zip(floors, (term, floor) => term.Coefficient * floor!.Value))
            : graph.Constant(double.NegativeInfinity);
        LeastCoefficient = -terms.Select(term => -term.Coefficient).Distinct()
            .Aggregate(graph.Constant(0), (a, b) => a.Max(b));

        linearInputs = [.. terms.Where(term => term.Term.Operation == Operation.Input)
            .Select(term => term.Term.InputIndex)];
        var curved = terms.Where(term => IsCurved(term.Term)).ToList();
        IsCurvedInOwnDecisions = curved.Count > 0;
        IsQuadratic = curved.Count == 0 || rules.IsQuadratic(Cost);
        var hasBases = needsBases && curved.All(term => IsFunctionOfOne(term.Term));
        HasAffineBases = hasBases && !curved.Any(term => IsCurved(term.Term.Left));
        if (HasAffineBases || (hasBases && hasFloor))
        {
            Bases = [.. curved.GroupBy(term => term.Term.Left, term => term.Coefficient * term.Coefficient)
                .Select(group => (group.Key, graph.Sum(group)))];
            IsFunctionOfBases = curved.Count > 0 && curved.Count == terms.Count;
            var powers = IsFunctionOfBases && !HasAffineBases ? curved : [];
            BaseSlopes = [.. powers.GroupBy(term => term.Term.Left, term => term.Coefficient * SlopeOfPower(term.Term))
                .Select(graph.Sum)];
        }

        IEnumerable<Expression> OwnSlopes(Expression of) =>
            differentiator.Gradient(of).Where(partial => isOwn(partial.Input)).Select(partial => partial.Slope);

        bool IsCurved(Expression term) => OwnSlopes(term).Any(slope => OwnSlopes(slope).Any());
    }

    /// <summary>The cost without the terms that its player cannot change.</summary>
    public Expression Cost { get; }

    /// <summary>
    /// A value that the cost cannot go below, provided that <see cref="LeastCoefficient"/> is not negative.
    /// </summary>
    public Expression Floor { get; }

    public Expression LeastCoefficient { get; }

    /// <summary>
    /// What each curved term is a function of, such as the inside of a square, with a weight that is zero only if the
    /// term's coefficient is. All minimizers of a sum of strictly convex terms have the same bases.
    /// </summary>
    public IReadOnlyList<(Expression Value, Expression Weight)> Bases { get; } = [];

    /// <summary>The cost's slope in each base, if it is a sum of powers of curved bases; else empty.</summary>
    public IReadOnlyList<Expression> BaseSlopes { get; } = [];

    public bool HasAffineBases { get; }

    public bool IsFunctionOfBases { get; }

    public bool IsCurvedInOwnDecisions { get; }

    /// <summary>Whether it is at most quadratic in its player's decisions.</summary>
    public bool IsQuadratic { get; }

    /// <summary>Whether an input is a term on its own, as the slack of a wish is.</summary>
    public bool IsLinearIn(int input) => linearInputs.Contains(input);

    private static bool IsSquare(Expression term) => term.Operation == Operation.Multiply && term.Left == term.Right;

    private static bool IsEvenPower(Expression term) =>
        IsSquare(term) || (term.Operation == Operation.Power && double.IsEvenInteger(term.Right.Value));

    private static Expression SlopeOfPower(Expression term) => IsSquare(term)
        ? 2 * term.Left
        : term.Right * term.Left.Pow(term.Graph.Constant(term.Right.Value - 1));

    private static bool IsFunctionOfOne(Expression term) =>
        IsSquare(term) || term.Operation is Operation.Power or > Operation.Negate;

    /// <summary>The varying terms of a sum, each with a coefficient that depends on data alone.</summary>
    private static IEnumerable<(Expression Coefficient, Expression Term)> Split(Expression sum)
    {
        var pending = new Stack<(Expression, Expression)>([(sum.Graph.Constant(1), SharedSums.Gathered(sum))]);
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
