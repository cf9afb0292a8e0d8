using System.Diagnostics;
using Goop.Documents.Expressions;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>The models that a document can ask for by name, written as a user would write a custom one.</summary>
internal static class BuiltInDynamics
{
    public const string Bicycle = "bicycle";
    public const double DefaultWheelbase = 2.7;

    public static readonly string[] Names = ["singleIntegrator", "doubleIntegrator", "unicycle", Bicycle];

    /// <param name="timeStep">The player's own <c>dt</c>, if it has one.</param>
    public static Dynamics Create(string model, int player, double wheelbase, Formula? timeStep = null)
    {
        // A scope of its own keeps a user's parameter or variable named dt out of the model.
        var own = new PlayerSymbols(player, model) { OwnTimeStep = timeStep };
        return model switch
        {
            "singleIntegrator" =>
                Build(own, ["px", "py"], ["vx", "vy"], ["vx", "vy"], integral: ["px + dt*vx", "py + dt*vy"]),
            "doubleIntegrator" => Build(
                own,
                ["px", "py", "vx", "vy"],
                ["ax", "ay"],
                ["vx", "vy", "ax", "ay"],
                integral: ["px + dt*vx + dt^2/2*ax", "py + dt*vy + dt^2/2*ay", "vx + dt*ax", "vy + dt*ay"]),
            "unicycle" => Steered(own, "omega", "omega"),
            _ => Steered(own, "steer", FormattableString.Invariant($"v*tan(steer)/{wheelbase:R}")),
        };
    }

    private static Dynamics Steered(PlayerSymbols own, string control, string turnRate) =>
        Build(own, ["px", "py", "v", "heading"], ["a", control], ["v*cos(heading)", "v*sin(heading)", "a", turnRate]);

    private static Dynamics Build(
        PlayerSymbols own, string[] states, string[] controls, string[] rates, string[]? integral = null)
    {
        foreach (var (names, kind) in new[] { (states, DecisionKind.State), (controls, DecisionKind.Control) })
        {
            foreach (var (position, name) in names.Index())
            {
                own.TryDeclare(name, new Symbol.Value(new Formula.Decision(own.Index, kind, position)), "decision");
            }
        }

        var scope = new Scope(new Symbols { HasTimeStep = true }, own);
        var binder = new Binder(scope, new(limit: 0), (_, fault) => throw new UnreachableException(fault));
        Formula[] Parse(string[] rules) =>
            [.. rules.Select(rule => binder.Bind(new Parser(rule, int.MaxValue).ParseExpression()))];

        return new(states, controls, Parse(integral ?? rates), IsContinuous: integral is null)
        {
            ExactRates = integral is null ? null : Parse(rates),
        };
    }
}
