using Goop.Numerics;
using Goop.Numerics.Complementarity;
using Goop.Numerics.Expressions;
using Goop.Numerics.Sparse;

namespace Goop.Equations;

/// <summary>
/// Which of a game's functions are curved in their owner's decisions, and which of those are concave. A player whose
/// equalities are not curved, and whose inequalities and payoffs are concave, has a convex problem.
/// </summary>
internal sealed class Convexity
{
    private readonly NashProblem problem;

    // By function: its place among the margins, or -1 if it is not curved.
    private readonly int[] places;
    private readonly Dictionary<int, Quadratic> quadratics = [];
    private readonly Readout margins;
    private readonly Readout hessians;

    public Convexity(GameModel model, NashProblem joint)
    {
        problem = joint;
        places = new int[model.Functions.Length];
        var owners = model.Variables.ToDictionary(variable => variable.Input.InputIndex, variable => variable.Owner);
        var rules = new Dictionary<int, CompositionRules>();
        var (marginList, entries) = (new List<Expression>(), new List<Expression>());
        foreach (var (f, function) in model.Functions.Index())
        {
            var owner = function.Owner;
            var isCurved = Curvatures(f).Any(entry => IsOwn(joint.Inputs[entry.Column]));
            places[f] = isCurved ? marginList.Count : -1;
            if (!isCurved)
            {
                continue;
            }

            if (function.IsEquality)
            {
                marginList.Add(model.Graph.Constant(-1));
                continue;
            }

            rules.TryAdd(owner, new(model.Graph, IsOwn));
            marginList.Add(rules[owner].Concave(function.Value));
            if (!(marginList[^1].Value >= 0) && rules[owner].IsQuadratic(function.Value))
            {
                AddQuadratic(f, OwnHessian(model.Differentiator, function.Value, IsOwn), entries);
            }

            bool IsOwn(int input) =>
                owners.TryGetValue(input, out var its) && (owner == NashProblem.Shared || its == owner);
        }

        margins = new(model.Graph, marginList);
        hessians = new(model.Graph, entries);
        Curved = [.. Enumerable.Range(0, places.Length).Where(IsCurved)];
    }

    /// <summary>The functions that are curved in their owner's decisions, ascending.</summary>
    public int[] Curved { get; }

    public bool IsCurved(int function) => places[function] >= 0;

    /// <summary>In all players' decisions together.</summary>
    public bool IsAffine(int function) => problem.CurvatureStarts[function] == problem.CurvatureStarts[function + 1];

    /// <summary>Coefficients may be data or other players' decisions, so concavity is read at a point.</summary>
    public Reading At(double[] point) => new(this, point);

    private static List<(int Row, int Column, Expression Value)> OwnHessian(
        Differentiator differentiator, Expression function, Func<int, bool> isOwn) =>
    [
        .. from first in differentiator.Gradient(function)
           where isOwn(first.Input)
           from second in differentiator.Gradient(first.Slope)
           where isOwn(second.Input)
           select (first.Input, second.Input, second.Slope),
    ];

    private ArraySegment<NashProblem.Curvature> Curvatures(int f) =>
        new ArraySegment<NashProblem.Curvature>(problem.Curvatures)
            [problem.CurvatureStarts[f]..problem.CurvatureStarts[f + 1]];

    private void AddQuadratic(int f, List<(int Row, int Column, Expression Value)> hessian, List<Expression> entries)
    {
        if (!hessian.Any(entry => entry.Row == entry.Column && entry.Value.Value > 0))
        {
            var indices = hessian.Select(entry => entry.Row).Distinct().Index().ToDictionary(i => i.Item, i => i.Index);
            var positions = hessian.ConvertAll(entry => (indices[entry.Row], indices[entry.Column]));
            quadratics[f] = new(entries.Count, indices.Count, positions);
            entries.AddRange(hessian.Select(entry => entry.Value));
        }
    }

    internal sealed class Reading(Convexity convexity, double[] point)
    {
        private double[]? margins;
        private double[]? hessians;

        /// <summary>Whether the composition rules show it, so that each of its terms is concave.</summary>
        public bool IsConcaveByTerms(int function) => !convexity.IsCurved(function)
            || (margins ??= convexity.margins.At(point))[convexity.places[function]] >= 0;

        public bool IsConcave(int function) => IsConcaveByTerms(function)
            || (convexity.quadratics.TryGetValue(function, out var quadratic)
                && quadratic.IsConcave(hessians ??= convexity.hessians.At(point)));
    }

    /// <summary>A quadratic that is written so that no square shows, such as a price times a quantity.</summary>
    /// <param name="First">Where its Hessian begins among the numbers that are read.</param>
    private sealed record Quadratic(int First, int Size, List<(int Row, int Column)> Entries)
    {
        private const double Rounding = 1e-12;

        private readonly Lazy<BlockPattern> pattern = new(() => new(
            [.. Enumerable.Repeat(BlockPattern.Unpaired, Size)], Entries, isSymmetric: true, CompileBudget.Unlimited));

        /// <summary>By the inertia of minus its Hessian, which may be singular.</summary>
        public bool IsConcave(double[] numbers)
        {
            var layout = pattern.Value;
            var matrix = new double[layout.SlotCount];
            Array.ForEach(layout.Padding, slot => matrix[slot] = 1);
            foreach (var (i, (row, column)) in Entries.Index())
            {
                if (layout.Slot(row, column) is var slot and >= 0)
                {
                    matrix[slot] = -numbers[First + i] * (row == column ? 1 + Rounding : 1);
                }
            }

            for (var i = 0; i < Size; i++)
            {
                matrix[layout.Slot(i, i)] += 1e-100;
            }

            var factors = new BlockFactorization(layout);
            return factors.TryFactor(matrix) && factors.NegativePivots == 0;
        }
    }
}
