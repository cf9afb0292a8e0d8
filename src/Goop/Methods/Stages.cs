using Goop.Equations;
using Goop.Faces;
using Goop.Numerics;
using Goop.Numerics.Complementarity;
using Goop.Progress;

namespace Goop.Methods;

/// <summary>
/// Solves the levels of some players one rank after another, each on the faces of those above. All last levels are
/// solved together in the last stage, so that they pay one price for a shared constraint.
/// </summary>
/// <param name="solver">Of the joint game, or of the one player.</param>
internal sealed class Stages(GameInstance game, Workspace work, SubgameSolver solver, int[] players)
{
    public const double UsualBarrier = 1e-3;

    /// <summary>A stage that takes longer has probably been asked for the impossible.</summary>
    private const int MostPresumingIterations = 40;

    private readonly int depth = players.Max(player => game.Model.Levels[player].Length);

    /// <summary>The barrier at which each stage begins. A small one stays near the start.</summary>
    public double FirstBarrier { get; init; } = UsualBarrier;

    public StepControl StepControl { get; init; }

    public Action<RoundLog, double[]>? OnRound { get; init; }

    public static Stages Joint(GameInstance game, Workspace work) =>
        new(game, work, work.Joint, [.. Enumerable.Range(0, game.Model.Levels.Length)]);

    /// <param name="expected">The faces of an answer nearby, which are tried first. Any may be missing.</param>
    public Answer Solve(double[] start, IReadOnlyList<Face?>? expected = null)
    {
        // A level that was met needs no stage, if a later stage succeeds in keeping it so.
        var wasAnyMet = expected is not null && players.SelectMany(player => game.Model.Levels[player].SkipLast(1))
            .Any(level => expected[game.Compiled.IndexOf(level)] is { IsAtFloor: true });
        var brief = work with { MaxIterations = Math.Min(work.MaxIterations ?? int.MaxValue, MostPresumingIterations) };
        return wasAnyMet && Pass(brief, start, expected, presumes: true) is { HasConverged: true } answer
            ? answer
            : Pass(work, start, expected, presumes: false);
    }

    private Answer Pass(Workspace limits, double[] start, IReadOnlyList<Face?>? expected, bool presumes)
    {
        var answer = new Answer(SolveMethod.Staged, start, new Face?[game.Compiled.Levels.Length]);
        var finished = new List<Face>();
        for (var rank = 0; rank < depth && answer.HasConverged; rank++)
        {
            work.Monitor.Enter(Phase.Stage, 0.1 + (0.4 * rank / depth));
            Level[] due = [.. players.Select(player => Due(player, rank)).OfType<Level>()];
            Face[] faces;
            var isPresumed = presumes && due.All(level => expected![game.Compiled.IndexOf(level)] is { IsAtFloor: true });
            if (rank < depth - 1 && (AreMet(due, answer.Point) || isPresumed))
            {
                faces = Array.ConvertAll(due, level => Face.Met(game, solver, level));
            }
            else
            {
                (answer, faces) = SolveStage(limits, answer, rank, due, finished, expected);
            }

            finished.AddRange(faces);
            foreach (var face in faces.Where(face => !face.IsWaiting))
            {
                answer.Faces[game.Compiled.IndexOf(face.Level)] = face;
            }
        }

        return answer;
    }

    private Level? Due(int player, int rank) => game.Model.Levels[player] is var levels && rank == depth - 1
        ? levels[^1]
        : rank < levels.Length - 1 ? levels[rank] : null;

    private bool AreMet(Level[] levels, double[] point)
    {
        solver.MoveTo(point);
        return levels.All(level => game.IsAtFloor(level, solver.Cost(level)))
            && solver.Subgame.Functions.Index().All(row => game.Model.Functions[row.Item] is var function
                && (function.Exact is null || Violation(function, solver.Evaluator.Values[row.Index]) <= 1e-9 * game.Units.Functions[row.Item]));

        static double Violation(ModelFunction row, double value) => row.IsEquality ? Math.Abs(value) : -value;
    }

    private (Answer, Face[]) SolveStage(
        Workspace limits, Answer soFar, int rank, Level[] due, List<Face> finished, IReadOnlyList<Face?>? expected)
    {
        // A player who waits for the last stage makes way in shared constraints. One who has none plays on.
        Level[] aims = [.. due, .. players
            .Where(player => Due(player, rank) is null && game.Compiled.PriceGroups.Any(group => group is [var only] && only == player))
            .Select(player => game.Model.Levels[player][^1])];
        var stage = new Stage(game, limits, solver, soFar.Point, aims, finished);
        Face[] guesses = [.. aims.Select(aim => expected?[game.Compiled.IndexOf(aim)]).OfType<Face>()];
        var outcome = guesses.Length == aims.Length ? stage.SolveOn(guesses) : new() { Ending = Ending.Stalled };
        if (!outcome.Converged)
        {
            solver.MoveTo(soFar.Point);
            var tried = outcome.Iterations;
            outcome = stage.Solve(FirstBarrier, StepControl);
            outcome = outcome with { Iterations = tried + outcome.Iterations };
        }

        if (outcome is { Converged: true, Barrier: 0 })
        {
            stage.Refine();
        }

        var point = solver.Into(game.Compiled, soFar.Point);
        var round = new RoundLog(
            outcome.Relaxation, outcome.Iterations, solver.Iterate.LargestProduct(), game.Model.Distance(soFar.Point, point));
        OnRound?.Invoke(round, point);
        var answer = soFar with { Point = point, Rounds = [.. soFar.Rounds, round], Stationarity = outcome.Stationarity };
        if (outcome.Converged)
        {
            var waiting = players.Except(aims.Select(aim => aim.Player));
            return (answer, [.. due.Select(stage.FaceOf), .. waiting.Select(player => stage.FaceOfWaiting(player, rank))]);
        }

        var failure = new Failure(outcome.Ending, $"stage {rank + 1}", outcome.Iterations)
        {
            IsUnheld = finished.Count == 0,
            Descent = (aims, soFar.Point),
        };
        var isWorse = outcome.Ending != Ending.Diverged && !(failure.IsUnheld && outcome.Ending == Ending.Infeasible)
            && !(game.Compiled.LargestViolation(point) <= Math.Max(1e-6, game.Compiled.LargestViolation(soFar.Point)));
        return (answer with { Point = isWorse ? soFar.Point : point, Failure = failure }, []);
    }
}
