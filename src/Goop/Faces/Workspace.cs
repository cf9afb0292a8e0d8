using Goop.Equations;
using Goop.Numerics.Complementarity;
using Goop.Progress;

namespace Goop.Faces;

/// <summary>The work arrays that one thread needs for one structure. They are kept between solves.</summary>
internal sealed class Solvers(CompiledGame compiled)
{
    private readonly SubgameSolver?[] responses = new SubgameSolver[compiled.Responses.Length];
    private InteriorPointSolver? nested;

    public SubgameSolver Joint { get; } = new(compiled.Model, compiled.Joint);

    public SubgameSolver Response(int player) => responses[player] ??= new(compiled.Model, compiled.Responses[player]);

    public InteriorPointSolver Nested(NashProblem problem) => nested ??= new(problem);
}

/// <summary>Scratch arrays and the clock. They travel with a solve, and hold none of its decisions.</summary>
/// <param name="MaxIterations">The user's limit for one complementarity problem.</param>
internal sealed record Workspace(Solvers Solvers, WorkMonitor Monitor, int? MaxIterations = null)
{
    public SubgameSolver Joint => Solvers.Joint;

    public Settings Settings => MaxIterations is { } most ? new() { MaxIterations = most } : new();

    /// <summary>The same game in units that are measured at a point.</summary>
    public GameInstance MeasureAt(GameInstance game, double[] point)
    {
        Joint.DifferentiateAt(point, game.Units.Length);
        var units = game.Units.At(game.Compiled, Joint.Evaluator, point);
        units = game.Compiled.IsQuadratic ? units : units.AtLeast(Secants(game, units), game.Units);
        return game with { Units = units };
    }

    private List<(Level, double)> Secants(GameInstance game, Units units)
    {
        const double Distance = 0.3;
        var (levels, problem, x) = (game.Compiled.Levels, Joint.Subgame.Problem, Joint.Iterate.X);
        var (costs, random) = (Array.ConvertAll(levels, Joint.Cost), new SplitMix(0));
        for (var v = 0; v < problem.VariableCount; v++)
        {
            var move = Distance * units.Variables[v] * (0.75 + (0.25 * random.NextSigned()));
            x[v] += game.Bounds.Inside(v, x[v] + move, 0) < x[v] + move ? -move : move;
        }

        Joint.Evaluator.MoveTo(x);
        return [.. levels.Select((level, i) => (level, Math.Abs(Joint.Cost(level) - costs[i])
            / (Distance * Math.Max(1, problem.OwnEnds[level.Payoff] - problem.Starts[level.Payoff]))))];
    }
}
