using Goop.Documents;
using Goop.Documents.Expressions;
using Goop.Games;

namespace Goop.Tests.Documents;

/// <summary>Evaluates formulas directly.</summary>
/// <param name="Decide">The value of each decision.</param>
internal sealed record Evaluation(Func<Formula.Decision, double> Decide)
{
    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    public double TimeStep { get; init; }

    /// <summary>How far each slack variable stands from its exact value.</summary>
    public Func<double> Play { get; init; } = () => 0;

    /// <summary>The preference of a <see cref="Sample.Static"/> game.</summary>
    public static double OfPreference(Game game, double x, double y, Func<double>? play = null)
    {
        var evaluation = new Evaluation(decision => decision.Index == 0 ? x : y)
        {
            Parameters = game.Parameters,
            Play = play ?? (() => 0),
        };
        return game.Players[0].Preferences[0].Terms.Sum(term => evaluation.Of(term.Formula));
    }

    public static double OfPreference(string goal, string text, double x, double y) =>
        OfPreference(GameReader.Parse(Sample.Static(goal, text)), x, y);

    public double Of(Formula formula) => formula switch
    {
        Formula.Number number => number.Value,
        Formula.Decision decision => Decide(decision),
        Formula.Parameter parameter => Parameters[parameter.Index].Values[0],
        Formula.TimeStep => TimeStep,
        Formula.Negation negation => -Of(negation.Operand),
        Formula.Sum sum => sum.Terms.Sum(Of),
        Formula.Product product => Multiply(product.Factors) / Multiply(product.Divisors),
        Formula.Power power => Math.Pow(Of(power.Base), Of(power.Exponent)),
        Formula.Call call => (double)typeof(Math).GetMethod(call.Function.ToString(), [typeof(double)])!
            .Invoke(null, [Of(call.Argument)])!,
        Formula.Extremum { IsMax: true } max => max.Arguments.Select(Of).Aggregate(Math.Max) + PlayOf(max),
        Formula.Extremum min => min.Arguments.Select(Of).Aggregate(Math.Min) - PlayOf(min),
        _ => throw new NotSupportedException(formula.ToString()),
    };

    private double PlayOf(Formula extremum) => extremum.MentionedPlayers().Any() ? Play() : 0;

    private double Multiply(IEnumerable<Formula> factors) => factors.Aggregate(1.0, (all, next) => all * Of(next));
}
