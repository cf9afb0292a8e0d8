namespace Goop.Numerics.Expressions;

/// <summary>A handle on one node of a graph. Equal expressions have equal handles.</summary>
internal readonly record struct Expression(ExpressionGraph Graph, int Id)
{
    public Operation Operation => Graph[Id].Operation;

    public Expression Left => new(Graph, Graph[Id].Left);

    public Expression Right => new(Graph, Graph[Id].Right);

    /// <summary>Whether it depends on a variable, and not on data alone.</summary>
    public bool Varies => Graph[Id].Varies;

    public bool IsConstant => Operation == Operation.Constant;

    /// <summary>The number of a constant; NaN for anything else.</summary>
    public double Value => Graph[Id].Value;

    /// <summary>The position of an input in the vector of inputs.</summary>
    public int InputIndex => Graph[Id].Left;

    public static Expression operator +(Expression a, Expression b) =>
        a.Value == 0 ? b : b.Value == 0 ? a : Commuted(Operation.Add, a, b);

    public static Expression operator -(Expression a, Expression b) =>
        b.Value == 0 ? a : a.Value == 0 ? -b : a.Graph.Apply(Operation.Subtract, a, b);

    public static Expression operator -(Expression a) =>
        a.Operation == Operation.Negate ? a.Left : a.Apply(Operation.Negate);

    public static Expression operator *(Expression a, Expression b) => (a.Value, b.Value) switch
    {
        (0, _) or (_, 1) => a,
        (_, 0) or (1, _) => b,
        (-1, _) => -b,
        (_, -1) => -a,
        _ => Commuted(Operation.Multiply, a, b),
    };

    public static Expression operator /(Expression a, Expression b) =>
        b.Value == 1 ? a : a.Graph.Apply(Operation.Divide, a, b);

    public static Expression operator *(double a, Expression b) => b.Graph.Constant(a) * b;

    public static Expression operator +(double a, Expression b) => b.Graph.Constant(a) + b;

    public static Expression operator -(double a, Expression b) => b.Graph.Constant(a) - b;

    public Expression Apply(Operation function) => Graph.Apply(function, this, this);

    public Expression Max(Expression other) => Commuted(Operation.Max, this, other);

    public Expression Pow(Expression exponent)
    {
        if (exponent.Varies)
        {
            return (exponent * Apply(Operation.Log)).Apply(Operation.Exp);
        }

        return exponent.Value switch
        {
            0 => Graph.Constant(1),
            1 => this,
            2 => this * this,
            _ => Graph.Apply(Operation.Power, this, exponent),
        };
    }

    public override string ToString() => $"{Operation} #{Id}";

    private static Expression Commuted(Operation operation, Expression a, Expression b) =>
        a.Id <= b.Id ? a.Graph.Apply(operation, a, b) : a.Graph.Apply(operation, b, a);
}
