using Goop.Equations;
using Goop.Games;
using Goop.Methods.Scaling;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods;

/// <summary>One game being solved from one start: what every method needs to hand.</summary>
internal sealed class SolveRun
{
    /// <summary>A cost this near its floor, in its unit, cannot be bettered.</summary>
    private const double NearFloor = 1e-9;

    private readonly double[] floors;

    /// <param name="guess">The game's data and the user's start, with no slack set. Units are measured here.</param>
    public SolveRun(Game game, CompiledGame compiled, Workspace workspace, WorkMonitor monitor, double[] guess)
    {
        Game = game;
        Compiled = compiled;
        Workspace = workspace;
        Monitor = monitor;
        Guess = guess;
        floors = compiled.Floors(guess);
        Joint.DifferentiateAt(guess, tipRadius: 0);
        Bounds = new(compiled, Joint.Evaluator, guess);
        Units = new(compiled, Bounds, Joint.Evaluator);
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

    /// <summary>
    /// The same for a cap. A curved level gets less: what it loses, e, is worth about √e to the levels below.
    /// </summary>
    public double CapRoom(Level level, double cost) =>
        level.PinCount > 0 ? Math.Min(Room(level, cost), Math.Max(1, 0.01 * Units.Of(level))) : Room(level, cost);

    /// <summary>After a divergence: the level whose cost fell most, if it really fell within the constraints.</summary>
    public Level? Runaway(double[] before, double[] after, IEnumerable<Level> levels)
    {
        Joint.MoveTo(before);
        var costs = levels.Select(level => (Level: level, Cost: Joint.Cost(level))).ToList();
        Joint.MoveTo(after);
        var (fastest, fall) = costs
            .Select(entry => (entry.Level, Fall: (entry.Cost - Joint.Cost(entry.Level)) / Units.Of(entry.Level)))
            .MaxBy(entry => entry.Fall);
        var isInside = Compiled.LargestViolation(after) <= 1e-3 + (1e-14 * Model.Distance(before, after));
        return fall > 1e-3 && isInside && double.IsNegativeInfinity(Floor(fastest)) ? fastest : null;
    }

    /// <summary>Forgets what was learnt of the units, and takes them from a guess.</summary>
    public void ResetUnits(UnitChoice choice, double[] guess)
    {
        if (choice == UnitChoice.Usual && guess == Guess)
        {
            Units.Reset();
            return;
        }

        Joint.DifferentiateAt(guess, tipRadius: 0);
        Units.Choose(choice, Joint.Evaluator);
    }

    public void MeasureAt(double[] point)
    {
        Joint.DifferentiateAt(point, Units.Length);
        Units.MeasureFunctions(Joint.Evaluator);
    }

    /// <summary>Makes the units fit an answer. True if those that found it were far off.</summary>
    public bool TryRefitUnits(double[] point)
    {
        double[] before = [.. Compiled.Levels.Select(Units.Of)];
        Joint.DifferentiateAt(point, Units.Length);
        var hasChanged = Units.NarrowAt(point) | Units.BringIntoSight();
        Units.MeasureFunctions(Joint.Evaluator);
        foreach (var (level, value) in Compiled.Levels.Zip(Compiled.PreferenceValues(point)))
        {
            Units.NarrowTo(level, value, before[Compiled.IndexOf(level)]);
        }

        return hasChanged || Compiled.Levels.Zip(before).Any(pair => Units.Of(pair.First) < 0.02 * pair.Second);
    }

    /// <summary>
    /// The weight of each player's cost, given its unit. Players who share constraints weigh the same, so that all pay
    /// one price in the user's units, unless their scales are more than a million apart.
    /// </summary>
    /// <param name="tilt">A factor between the first player's weight and the last's.</param>
    public double[] Weights(double[] costUnits, double tilt = 1)
    {
        var weights = new double[costUnits.Length];
        foreach (var group in Compiled.PriceGroups)
        {
            var common = 1 / Math.Sqrt(group.Min(player => costUnits[player]) * group.Max(player => costUnits[player]));
            foreach (var player in group)
            {
                var share = Math.Pow(tilt, 0.5 - (player / Math.Max(1.0, weights.Length - 1)));
                weights[player] = share * Math.Clamp(common, 1e-3 / costUnits[player], 1e3 / costUnits[player]);
            }
        }

        return weights;
    }
}
