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

    public static Dynamics Create(string model, int player, double wheelbase) => model switch
    {
        "singleIntegrator" => Build(player, ["px", "py"], ["vx", "vy"], ["px + dt*vx", "py + dt*vy"], false),
        "doubleIntegrator" => Build(
            player,
            ["px", "py", "vx", "vy"],
            ["ax", "ay"],
            ["px + dt*vx + dt^2/2*ax", "py + dt*vy + dt^2/2*ay", "vx + dt*ax", "vy + dt*ay"],
            isContinuous: false),
        "unicycle" => Steered(player, "omega", "omega"),
        _ => Steered(player, "steer", FormattableString.Invariant($"v*tan(steer)/{wheelbase:R}")),
    };

    private static Dynamics Steered(int player, string control, string turnRate) => Build(
        player,
        ["px", "py", "v", "heading"],
        ["a", control],
        ["v*cos(heading)", "v*sin(heading)", "a", turnRate],
        isContinuous: true);

    private static Dynamics Build(int player, string[] states, string[] controls, string[] rules, bool isContinuous)
    {
        // A scope of its own keeps a user's parameter or variable named dt out of the model.
        var symbols = new PlayerSymbols(player);
        foreach (var (names, kind) in new[] { (states, DecisionKind.State), (controls, DecisionKind.Control) })
        {
            foreach (var (position, name) in names.Index())
            {
                symbols.TryDeclare(name, kind, position);
            }
        }

        var scope = new Scope(new Symbols { HasTimeStep = true }, symbols, IsDynamics: true);
        static void Report(int offset, string fault) => throw new UnreachableException(fault);
        Formula Parse(string rule) => new Parser(rule, scope, int.MaxValue, Report).ParseExpression();

        return new(states, controls, [.. rules.Select(Parse)], isContinuous);
    }
}
