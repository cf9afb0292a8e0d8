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

    /// <summary>Has no derivative: for data, and for values that are only reported.</summary>
    Max,
    Negate,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
    Exp,
    Log,
    Sqrt,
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
        Operation.Negate => -left,
        Operation.Sin => Math.Sin(left),
        Operation.Cos => Math.Cos(left),
        Operation.Tan => Math.Tan(left),
        Operation.Atan => Math.Atan(left),
        Operation.Tanh => Math.Tanh(left),
        Operation.Exp => Math.Exp(left),
        Operation.Log => Math.Log(left),
        Operation.Sqrt => Math.Sqrt(left),
        _ => throw new ArgumentOutOfRangeException(nameof(operation), operation, "A leaf has no operands."),
    };
}
