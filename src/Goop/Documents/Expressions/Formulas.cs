using Goop.Games;
using static Goop.Games.Formula;

namespace Goop.Documents.Expressions;

/// <summary>Builds and inspects formulas. The walks use no recursion.</summary>
internal static class Formulas
{
    public static Formula Negate(Formula operand) =>
        operand is Number number ? new Number(0 - number.Value) : new Negation(operand);

    public static Formula Difference(Formula left, Formula right) => new Sum([left, Negate(right)]);

    public static Extremum Abs(Formula operand) => new(IsMax: true, [operand, new Negation(operand)]);

    public static bool IsAbs(this Extremum extremum) =>
        extremum is { IsMax: true, Arguments: [var operand, Negation negation] }
        && ReferenceEquals(operand, negation.Operand);

    /// <summary>The formula and all that is within it, each part before its own parts.</summary>
    public static IEnumerable<Formula> Parts(this Formula formula)
    {
        var pending = new Stack<Formula>([formula]);
        while (pending.TryPop(out var part))
        {
            yield return part;
            foreach (var operand in OperandsOf(part))
            {
                pending.Push(operand);
            }
        }
    }

    public static IEnumerable<int> MentionedPlayers(this Formula formula) =>
        formula.Parts().OfType<Decision>().Select(decision => decision.Player).Distinct();

    /// <summary>The extrema that mention a decision, and so need a slack variable.</summary>
    public static IEnumerable<Extremum> Slacks(this Formula formula)
    {
        var decided = new HashSet<Formula>(ReferenceEqualityComparer.Instance);
        foreach (var part in formula.Parts().Reverse())
        {
            if (part is Decision || OperandsOf(part).Any(decided.Contains))
            {
                decided.Add(part);
                if (part is Extremum extremum)
                {
                    yield return extremum;
                }
            }
        }
    }

    private static IEnumerable<Formula> OperandsOf(Formula formula) => formula switch
    {
        Negation negation => [negation.Operand],
        Sum sum => sum.Terms,
        Product product => product.Factors.Concat(product.Divisors),
        Power power => [power.Base, power.Exponent],
        Call call => [call.Argument],
        Extremum extremum => extremum.IsAbs() ? [extremum.Arguments[0]] : extremum.Arguments,
        _ => [],
    };
}
