using Goop.Games;
using static Goop.Games.Formula;

namespace Goop.Documents.Expressions;

/// <summary>What the place of a formula does to its value.</summary>
internal enum Pressure
{
    /// <summary>It is minimized.</summary>
    Down,

    /// <summary>It is maximized, or must stay above zero.</summary>
    Up,

    /// <summary>It must have its exact value: an equality, or a rule of the dynamics.</summary>
    Exact,
}

/// <summary>Why a formula cannot be used, and the part of it that is to blame.</summary>
internal sealed record Flaw(Formula Part, string Message);

/// <summary>
/// Decides whether slack variables give <c>abs</c>, <c>max</c> and <c>min</c> their exact values. The slack of a
/// <c>max</c> may rise above the true value and that of a <c>min</c> may sink below it, so each is exact only where
/// the solver gains nothing by that. Signs come from interval arithmetic over all that the slacks may do.
/// </summary>
/// <param name="parameters">The values that each parameter takes.</param>
/// <param name="timeStep">The value of <c>dt</c>.</param>
/// <param name="time">The values of <c>t</c>.</param>
internal sealed class Exactness(IReadOnlyList<Interval> parameters, Interval timeStep, Interval time)
{
    private const string Rule =
        "abs and max can only be pushed down (minimized, or kept below a bound) and min only up";

    /// <summary>The first flaw, if any. Constant parts that have no value, such as <c>1/0</c>, are flaws too.</summary>
    public Flaw? Check(Formula formula, Pressure pressure)
    {
        try
        {
            var bounds = Visit(formula);
            return pressure switch
            {
                Pressure.Exact when bounds.AnySlack is { } slack => Refuse(
                    slack, $"an equality or a rule of the dynamics needs its exact value, while {Rule}"),
                Pressure.Down when bounds.Lowering is { } slack => WrongWay(slack),
                Pressure.Up when bounds.Raising is { } slack => WrongWay(slack),
                _ => null,
            };
        }
        catch (FlawException found)
        {
            return found.Flaw;
        }
    }

    private static Flaw WrongWay(Extremum slack) =>
        Refuse(slack, $"it is pushed {(slack.IsMax ? "up" : "down")}, while {Rule}");

    private static Flaw Refuse(Extremum slack, string reason)
    {
        var name = slack.IsAbs() ? "abs" : slack.IsMax ? "max" : "min";
        return new(slack, $"'{name}' cannot be made exact here: {reason}. Use a smooth form, such as a square.");
    }

    private Bounds Visit(Formula formula) =>
        StackGuard.Run(static state => state.Check.Bound(state.Formula), (Check: this, Formula: formula));

    private Bounds Bound(Formula formula) => formula switch
    {
        Number number => new(Interval.Point(number.Value)),
        Formula.Parameter parameter => new(parameters[parameter.Index]),
        TimeStep => new(timeStep),
        Time => new(time),
        Negation negation => Negate(Visit(negation.Operand)),
        Sum sum => sum.Terms.Select(Visit).Aggregate((a, b) => a.With(b, a.Range + b.Range)),
        Product product => product.Factors.Select(Visit)
            .Concat(product.Divisors.Select(divisor => Reciprocal(product, Visit(divisor))))
            .Aggregate(Multiply),
        Power power => Defined(power, "This power", Raise(Visit(power.Base), Visit(power.Exponent))),
        Call call => Defined(call, "This function", Apply(call.Function, Visit(call.Argument))),
        Extremum extremum => Pick(extremum),
        _ => new(Interval.All, HasDecision: true),
    };

    private static Bounds Negate(Bounds operand) => operand.Flipped() with { Range = -operand.Range };

    private static Bounds Multiply(Bounds a, Bounds b)
    {
        const string Reason = "it is multiplied by something whose sign can change";
        return Along(a, Slope(b.Range), Reason).With(Along(b, Slope(a.Range), Reason), a.Range * b.Range);
    }

    private static Bounds Reciprocal(Product product, Bounds divisor) =>
        divisor is { Range: { Low: 0, High: 0 } }
            ? throw new FlawException(new(product, "This divides by zero."))
            : Raise(divisor, new(Interval.Point(-1)));

    private static Bounds Raise(Bounds operand, Bounds exponent)
    {
        const string Reason = "it is in a power or a divisor that can both rise and fall with it";
        var (range, power) = (operand.Range, exponent.Range);

        // The signs of d(x^p)/dx = p x^(p-1) and of d(x^p)/dp = x^p log x.
        var isOdd = power.IsPoint && double.IsOddInteger(power.Low);
        var isEven = power.IsPoint && double.IsEvenInteger(power.Low);
        var byOperand = range switch
        {
            { Low: >= 0 } => Slope(power),
            { High: <= 0 } when isEven => -Slope(power),
            _ when isOdd && (power.Low > 0 || range.High <= 0) => Slope(power),
            _ => null,
        };
        var byExponent = range.Low > 0 ? Slope(range.Map(Math.Log)) : null;
        var result = Along(operand, byOperand, Reason).With(Along(exponent, byExponent, Reason), range.Pow(power));
        return result with { IsUndefined = range.IsPoint && power.IsPoint && !IsFinite(result.Range) };
    }

    private static Bounds Apply(SmoothFunction function, Bounds operand)
    {
        var range = operand.Range;
        var image = function switch
        {
            SmoothFunction.Sin => range.IsPoint ? range.Map(Math.Sin) : new(-1, 1),
            SmoothFunction.Cos => range.IsPoint ? range.Map(Math.Cos) : new(-1, 1),
            SmoothFunction.Tan => range.IsPoint ? range.Map(Math.Tan) : Interval.All,
            SmoothFunction.Atan => range.Map(Math.Atan),
            SmoothFunction.Tanh => range.Map(Math.Tanh),
            SmoothFunction.Exp => range.Map(Math.Exp),
            SmoothFunction.Log => range.FromZero().Map(Math.Log),
            _ => range.FromZero().Map(Math.Sqrt),
        };
        int? slope = function is SmoothFunction.Sin or SmoothFunction.Cos or SmoothFunction.Tan ? null : 1;
        var result = Along(operand, slope, "it is inside a periodic function");
        return result with { Range = image, IsUndefined = range.IsPoint && !IsFinite(image) };
    }

    private Bounds Pick(Extremum extremum)
    {
        // A min is the negated max of its negated arguments.
        Bounds Oriented(Bounds bounds) => extremum.IsMax ? bounds : Negate(bounds);
        static Bounds Larger(Bounds a, Bounds b) =>
            a.With(b, new(Math.Max(a.Range.Low, b.Range.Low), Math.Max(a.Range.High, b.Range.High)));

        var largest = extremum.IsAbs()
            ? Absolute(Visit(extremum.Arguments[0]))
            : extremum.Arguments.Select(Visit).Select(Oriented).Aggregate(Larger);
        if (largest.Lowering is { } inner)
        {
            throw new FlawException(WrongWay(inner));
        }

        return Oriented(largest.HasDecision
            ? largest with { Range = largest.Range with { High = double.PositiveInfinity }, Raising = extremum }
            : largest);
    }

    private static Bounds Absolute(Bounds operand) =>
        Along(operand, null, "it is inside an abs, which can push it either way") with { Range = operand.Range.Abs() };

    private static int? Slope(Interval factor) => factor switch
    {
        { Low: 0, High: 0 } => 0,
        { Low: >= 0 } => 1,
        { High: <= 0 } => -1,
        _ => null,
    };

    // Carries the slacks of an operand through something with that slope; null is a slope of either sign.
    private static Bounds Along(Bounds operand, int? slope, string reason) => slope switch
    {
        null when operand.AnySlack is { } slack => throw new FlawException(Refuse(slack, reason)),
        0 => operand with { Raising = null, Lowering = null, Idle = operand.AnySlack },
        < 0 => operand.Flipped(),
        _ => operand,
    };

    private static bool IsFinite(Interval range) => double.IsFinite(range.Low) && double.IsFinite(range.High);

    private static Bounds Defined(Formula part, string subject, Bounds bounds) => bounds.IsUndefined
        ? throw new FlawException(new(part, $"{subject} has no finite value for the constant that it is given."))
        : bounds;

    /// <summary>What is known of a part of a formula.</summary>
    /// <param name="Range">The values it can take.</param>
    /// <param name="HasDecision">Whether it mentions a decision.</param>
    /// <param name="Raising">A slack within it whose play can raise it above its true value.</param>
    /// <param name="Lowering">A slack within it whose play can lower it.</param>
    /// <param name="Idle">A slack within it that has a weight of zero.</param>
    /// <param name="IsUndefined">Whether it is a constant without a finite value.</param>
    private sealed record Bounds(
        Interval Range,
        bool HasDecision = false,
        Extremum? Raising = null,
        Extremum? Lowering = null,
        Extremum? Idle = null,
        bool IsUndefined = false)
    {
        public Extremum? AnySlack => Raising ?? Lowering ?? Idle;

        public Bounds Flipped() => this with { Raising = Lowering, Lowering = Raising };

        public Bounds With(Bounds other, Interval range) => new(
            range,
            HasDecision || other.HasDecision,
            Raising ?? other.Raising,
            Lowering ?? other.Lowering,
            Idle ?? other.Idle);
    }

    private sealed class FlawException(Flaw flaw) : Exception(flaw.Message)
    {
        public Flaw Flaw { get; } = flaw;
    }
}
