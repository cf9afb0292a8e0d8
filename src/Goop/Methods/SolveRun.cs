using Goop.Equations;
using Goop.Games;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods;

/// <summary>One game being solved from one start: what every method needs to hand.</summary>
internal sealed class SolveRun
{
    /// <summary>A cost this near its floor, in its unit, cannot be bettered.</summary>
    private const double NearFloor = 1e-9;

    private readonly double[] floors;

    /// <param name="guess">The game's data and the user's start, with no slack set.</param>
    public SolveRun(Game game, CompiledGame compiled, Workspace workspace, WorkMonitor monitor, double[] guess)
    {
        Game = game;
        Compiled = compiled;
        Workspace = workspace;
        Monitor = monitor;
        Guess = guess;
        floors = compiled.Floors(guess);
        Joint.MoveTo(guess);
        Joint.Differentiate();
        Units = new(compiled, Joint.Evaluator);
        Bounds = new(compiled, Joint.Evaluator, guess);
    }

    public Game Game { get; }

    public CompiledGame Compiled { get; }

    public Workspace Workspace { get; }

    public WorkMonitor Monitor { get; }

    public double[] Guess { get; }

    public Units Units { get; }

    public Starts.Bounds Bounds { get; }

    /// <summary>Told of each round with its point.</summary>
    public Action<Round, double[]>? OnRound { get; set; }

    public GameModel Model => Compiled.Model;

    public SubgameSolver Joint => Workspace.Joint;

    public SolverOptions Options => Game.Options;

    /// <summary>The solver's defaults, with the user's limit on iterations.</summary>
    public Settings Settings => Options.MaxIterations is { } most ? new() { MaxIterations = most } : new();

    public double Floor(Level level) => floors[Compiled.IndexOf(level)];

    public bool IsAtFloor(Level level, double cost) => cost - Floor(level) <= NearFloor * Room(level, cost);

    /// <summary>
    /// What a relaxation of 1 lets a level lose. It is the level's unit, unless that is so large that the loss would
    /// show in the user's own numbers.
    /// </summary>
    public double Room(Level level, double cost) => Math.Min(Units.Of(level), 100 * (10 + Math.Abs(cost)));

    /// <summary>After a divergence: the level whose cost fell most, if it really fell.</summary>
    public Level? Runaway(double[] before, double[] after, IEnumerable<Level> levels)
    {
        Joint.MoveTo(before);
        var costs = levels.Select(level => (Level: level, Cost: Joint.Cost(level))).ToList();
        Joint.MoveTo(after);
        var (fastest, fall) = costs
            .Select(entry => (entry.Level, Fall: (entry.Cost - Joint.Cost(entry.Level)) / Units.Of(entry.Level)))
            .MaxBy(entry => entry.Fall);
        return fall > 1e-3 && double.IsNegativeInfinity(Floor(fastest)) ? fastest : null;
    }

    public void MeasureAt(double[] point)
    {
        Joint.MoveTo(point);
        Joint.Differentiate();
        Units.MeasureFunctions(Joint.Evaluator);
    }

    /// <summary>
    /// The weight of each player's cost, given its unit. Under shared constraints all weigh the same, so that all pay
    /// one price in the user's units, unless their scales are more than a million apart.
    /// </summary>
    public double[] Weights(double[] costUnits)
    {
        var common = 1 / Math.Sqrt(costUnits.Min() * costUnits.Max());
        return [.. costUnits.Select(unit => Compiled.HasSharedRows ? Math.Clamp(common, 1e-3 / unit, 1e3 / unit) : 1 / unit)];
    }
}
