namespace Goop.Numerics.Expressions;

/// <summary>What a node of an <see cref="ExpressionGraph"/> computes.</summary>
internal enum Operation : byte
{
    Constant,
    Input,
    Add,
    Subtract,
    Multiply,
    Divide,

    /// <summary>The exponent depends on no variable.</summary>
    Power,

    /// <summary>Its slope jumps, so a maximum that the solver pushes against needs a slack variable.</summary>
    Max,
    Atan2,

    /// <summary>A link in the arguments of a call. It has no value; see <see cref="Subroutines"/>.</summary>
    Arguments,

    /// <summary>One result of a subroutine. Only a <see cref="Tape"/> can evaluate it.</summary>
    Call,

    /// <summary>One result of a <see cref="Expressions.Lookup"/>. Only a <see cref="Tape"/> can evaluate it.</summary>
    Lookup,

    /// <summary>1 where the left operand is at least the right one, else 0: the slope of a maximum.</summary>
    AtLeast,

    /// <summary>The slope of a jump. It is 0, but no constant, so that a kink is never taken for a line.</summary>
    Impulse,
    Negate,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
    Exp,
    Log,
    Sqrt,
    Asin,
    Acos,
    Sinh,
    Cosh,
    Erf,
}

internal static class Operations
{
    /// <summary>The plain meaning of each operation. Unary ones ignore <paramref name="right"/>.</summary>
    public static double Apply(this Operation operation, double left, double right) => operation switch
    {
        Operation.Add => left + right,
        Operation.Subtract => left - right,
        Operation.Multiply => left * right,
        Operation.Divide => left / right,
        Operation.Power => Math.Pow(left, right),
        Operation.Max => Math.Max(left, right),
        Operation.Atan2 => Math.Atan2(left, right),
        Operation.AtLeast => left >= right ? 1 : 0,
        Operation.Impulse => 0,
        Operation.Negate => -left,
        Operation.Sin => Math.Sin(left),
        Operation.Cos => Math.Cos(left),
        Operation.Tan => Math.Tan(left),
        Operation.Atan => Math.Atan(left),
        Operation.Tanh => Math.Tanh(left),
        Operation.Exp => Math.Exp(left),
        Operation.Log => Math.Log(left),
        Operation.Sqrt => Math.Sqrt(left),
        Operation.Asin => Math.Asin(left),
        Operation.Acos => Math.Acos(left),
        Operation.Sinh => Math.Sinh(left),
        Operation.Cosh => Math.Cosh(left),
        Operation.Erf => MathNet.Numerics.SpecialFunctions.Erf(left),
        Operation.Arguments or Operation.Call or Operation.Lookup => double.NaN,
        _ => throw new ArgumentOutOfRangeException(nameof(operation), operation, "A leaf has no operands."),
    };
}
