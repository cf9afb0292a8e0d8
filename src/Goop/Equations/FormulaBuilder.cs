using System.Diagnostics;
using Goop.Games;
using Goop.Numerics.Expressions;

namespace Goop.Equations;

/// <summary>Turns formulas into expressions, one time step at a time.</summary>
internal sealed class FormulaBuilder(ExpressionGraph graph, GameInputs inputs, GameSignature signature)
{
    /// <summary>Under a root, this leaves a distance of zero with derivatives.</summary>
    private const double SharpestTip = 1e-18;

    /// <summary>Stands in for the maximum of its arguments, some of which vary.</summary>
    public delegate Expression Maximum(Expression[] arguments);

    /// <summary>Expressions that must be positive: what logarithms, roots and fractional powers are taken of.</summary>
    public HashSet<Expression> Guards { get; } = [];

    /// <summary>Set while the expressions that the solver differentiates are built.</summary>
    public bool IsGuarding { get; set; }

    /// <summary>Set while a preference is built: the variable that rounds the tips of its distances.</summary>
    public Lazy<Expression>? Radius { get; set; }

    /// <summary>The formula with each <c>max</c> and <c>min</c> of decisions replaced.</summary>
    public Expression Smooth(Formula formula, int step, Maximum slack) => Build(formula, new(step, slack, null, false));

    /// <summary>The states after a step that begins at the given ones.</summary>
    public Expression[] Advance(Dynamics dynamics, int step, Expression[] states)
    {
        if (!dynamics.IsContinuous)
        {
            return Rules(states);
        }

        // One step of the classic Runge-Kutta method.
        var dt = inputs.TimeStep;
        var k1 = Rules(states);
        var k2 = Rules(Moved(0.5 * dt, k1));
        var k3 = Rules(Moved(0.5 * dt, k2));
        var k4 = Rules(Moved(dt, k3));
        return Moved(1.0 / 6 * dt, [.. k1.Select((first, i) => first + k4[i] + (2 * (k2[i] + k3[i])))]);

        Expression[] Rules(Expression[] at) =>
            [.. dynamics.Rules.Select(rule => Build(rule, new(step, null, at, false)))];

        Expression[] Moved(Expression time, Expression[] rates) => [.. states.Select((x, i) => x + (time * rates[i]))];
    }

    private Expression Build(Formula formula, Scope scope) => formula switch
    {
        Formula.Number(var number) => GameSignature.IsStructural(number, scope.InExponent)
            ? graph.Constant(number)
            : inputs.Literal(signature.LiteralIndex(number)),
        Formula.Decision(var player, DecisionKind.State, var index) =>
            scope.States?[index] ?? inputs.Players[player].States[index][scope.Step],
        Formula.Decision(var player, DecisionKind.Control, var index) =>
            inputs.Players[player].Controls[index][scope.Step],
        Formula.Decision(var player, _, var index) => inputs.Players[player].Variables[index],
        Formula.Parameter(var index) => inputs.Parameter(index, scope.Step),
        Formula.Time => inputs.Time(scope.Step),
        Formula.TimeStep => inputs.TimeStep,
        Formula.Negation(var operand) => -Build(operand, scope),
        Formula.Sum(var terms) => Sum(Build(terms, scope)),
        Formula.Product(var factors, var divisors) => Product(Build(factors, scope), Build(divisors, scope)),
        Formula.Power(var root, var exponent) =>
            Power(Build(root, scope), Build(exponent, scope with { InExponent = true }), root is Formula.Extremum),
        Formula.Call(var function, var argument) => Call(function, Build(argument, scope)),
        Formula.Extremum(true, var arguments) => Max(Build(arguments, scope), scope),
        Formula.Extremum(false, var arguments) => -Max([.. Build(arguments, scope).Select(a => -a)], scope),
        _ => throw new UnreachableException(),
    };

    private Expression[] Build(IReadOnlyList<Formula> formulas, Scope scope)
    {
        graph.Budget.Work(formulas.Count);
        var built = new Expression[formulas.Count];
        for (var i = 0; i < built.Length; i++)
        {
            built[i] = Build(formulas[i], scope);
        }

        return built;
    }

    private Expression Sum(Expression[] terms) => terms switch
    {
        [var first, { Operation: Operation.Negate } second] => first - second.Left,
        _ => graph.Sum(terms),
    };

    /// <summary>The data are multiplied first, once, and not in every iteration.</summary>
    private Expression Product(Expression[] factors, Expression[] divisors)
    {
        var (coefficient, varying) = (graph.Constant(1), graph.Constant(1));
        foreach (var factor in factors)
        {
            (coefficient, varying) = factor.Varies ? (coefficient, varying * factor) : (coefficient * factor, varying);
        }

        foreach (var divisor in divisors)
        {
            (coefficient, varying) = divisor.Varies
                ? (coefficient, varying / divisor)
                : (coefficient / divisor, varying);
        }

        return coefficient * varying;
    }

    private Expression Power(Expression root, Expression exponent, bool isOfSlack)
    {
        // A slack rests at zero, the edge of a fractional power's domain, and steps may cross that edge.
        if (isOfSlack && IsGuarding && root.Varies && exponent.Value is > 1 and < 2)
        {
            return (SharpestTip + (root * root)).Pow(0.5 * exponent);
        }

        if (exponent.Value == 0.5)
        {
            return Call(SmoothFunction.Sqrt, root);
        }

        if (exponent.Varies || (exponent.IsConstant && !double.IsInteger(exponent.Value)))
        {
            Guard(root);
        }

        return root.Pow(exponent);
    }

    private Expression Call(SmoothFunction function, Expression argument)
    {
        if (function == SmoothFunction.Sqrt && argument.Varies && IsGuarding && IsSumOfSquares(argument))
        {
            return Distance(argument);
        }

        if (function is SmoothFunction.Log or SmoothFunction.Sqrt)
        {
            Guard(argument);
        }

        return argument.Apply(function switch
        {
            SmoothFunction.Sin => Operation.Sin,
            SmoothFunction.Cos => Operation.Cos,
            SmoothFunction.Tan => Operation.Tan,
            SmoothFunction.Atan => Operation.Atan,
            SmoothFunction.Tanh => Operation.Tanh,
            SmoothFunction.Exp => Operation.Exp,
            SmoothFunction.Log => Operation.Log,
            _ => Operation.Sqrt,
        });
    }

    /// <summary>
    /// Rounded at its tip, and never above the true distance, so that a cap on it stays within reach.
    /// </summary>
    private Expression Distance(Expression squared)
    {
        var radius = Radius?.Value ?? graph.Constant(0);
        var rounded = SharpestTip + squared + (radius * radius);
        Guard(rounded);
        return rounded.Apply(Operation.Sqrt) - radius;
    }

    /// <summary>Whatever depends on data alone may stand as a coefficient or a term.</summary>
    private bool IsSumOfSquares(Expression sum)
    {
        graph.Budget.Work(1);
        return !sum.Varies || sum.Operation switch
        {
            Operation.Add => IsSumOfSquares(sum.Left) && IsSumOfSquares(sum.Right),
            Operation.Multiply => sum.Left == sum.Right || (IsSumOfSquares(sum.Left) && IsSumOfSquares(sum.Right)),
            _ => false,
        };
    }

    private void Guard(Expression argument)
    {
        if (argument.Varies && IsGuarding)
        {
            Guards.Add(argument);
        }
    }

    private static Expression Max(Expression[] arguments, Scope scope) =>
        scope.Slack is { } slack && arguments.Any(argument => argument.Varies)
            ? slack(arguments)
            : arguments.Aggregate((a, b) => a.Max(b));

    /// <param name="States">In a rule of dynamics, the states that it starts from.</param>
    private readonly record struct Scope(int Step, Maximum? Slack, Expression[]? States, bool InExponent);
}
