namespace Goop.Games;

/// <summary>
/// An expression of a valid game, with its names resolved. Chains of <c>+ -</c> and <c>* /</c> are flat, so the
/// depth of a formula is bounded by the nesting limit and recursion over it is safe.
/// </summary>
internal abstract record Formula
{
    internal sealed record Number(double Value) : Formula;

    /// <summary>A state, control or variable: <paramref name="Index"/> counts within its kind.</summary>
    internal sealed record Decision(int Player, DecisionKind Kind, int Index) : Formula;

    /// <summary>An entry of <see cref="Game.Parameters"/>.</summary>
    internal sealed record Parameter(int Index) : Formula;

    /// <summary><c>t</c>.</summary>
    internal sealed record Time : Formula;

    /// <summary><c>dt</c>.</summary>
    internal sealed record TimeStep : Formula;

    internal sealed record Negation(Formula Operand) : Formula;

    /// <summary>A subtracted term is a <see cref="Negation"/>.</summary>
    internal sealed record Sum(IReadOnlyList<Formula> Terms) : Formula;

    internal sealed record Product(IReadOnlyList<Formula> Factors, IReadOnlyList<Formula> Divisors) : Formula;

    internal sealed record Power(Formula Base, Formula Exponent) : Formula;

    internal sealed record Call(SmoothFunction Function, Formula Argument) : Formula;

    /// <summary>
    /// <c>max</c> or <c>min</c>; <c>abs(a)</c> is <c>max(a, -a)</c>. Either it mentions no decision, or it stands
    /// where a slack variable makes it exact.
    /// </summary>
    internal sealed record Extremum(bool IsMax, IReadOnlyList<Formula> Arguments) : Formula;
}

internal enum DecisionKind { State, Control, Variable }

internal enum SmoothFunction { Sin, Cos, Tan, Atan, Tanh, Exp, Log, Sqrt }
