using Goop.Equations;
using Goop.Methods.Certificate;
using Goop.Methods.Scaling;
using Goop.Methods.Staged;
using Goop.Methods.Starts;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods;

/// <summary>
/// Seeks a certified point by a bounded, deterministic series of attempts. After a failure it changes how levels are
/// held, or starts somewhere else.
/// </summary>
internal sealed class RecoveryLadder(SolveRun run, StartingPoints starts)
{
    private const int StartsBeforeInfeasible = 4;

    /// <summary>How far from the guess a way round a deadlock is sought.</summary>
    private static readonly double[] Detours = [1, 3, 3];

    private static readonly Strategy Usual = new();

    private readonly Attempts attempts = new(run);

    /// <summary>From the user's guess, by every means.</summary>
    public Candidate FromGuess() => AvoidDeadlock(Climb(Rungs()));

    /// <summary>
    /// From an earlier answer: trusting what it met, then as it is, then after a warm-up, and then cold.
    /// </summary>
    /// <param name="met">The levels that the earlier answer had at their floors.</param>
    public Candidate FromEarlier(double[] earlier, IReadOnlyList<Level> met)
    {
        if (starts.Near(earlier) is not { } start)
        {
            return FromGuess();
        }

        var answer = attempts.From(start, Usual with { Presumed = met });
        answer = IsFinal(answer) || met.Count == 0 ? answer : attempts.From(start, Usual);
        answer = IsFinal(answer) ? answer : WarmUpAndTry(start, Usual);
        return IsFinal(answer) ? answer : FromGuess();

        static bool IsFinal(Candidate candidate) => candidate.IsSuccess || candidate.WasStopped;
    }

    /// <summary>From far away, briefly: the search for another equilibrium.</summary>
    public Candidate FromElsewhere() => Climb([(1, Usual), (1, Usual with { Weighing = Weighing.Exposed })]);

    /// <summary>The rungs: how far from the guess to start, and how to run the stages.</summary>
    private IEnumerable<(double Spread, Strategy Strategy)> Rungs()
    {
        yield return (0, Usual);
        if (run.Model.Rollout.Length > 0)
        {
            yield return (0, Usual with { StartsAtRest = true });
        }

        if (run.Compiled.IsCoupled)
        {
            yield return (0, Usual with { Weighing = Weighing.Exposed });
            yield return (0, Usual with { Weighing = Weighing.Coupled });
            yield return (0, Usual with { StepControl = StepControl.Newton });
        }

        if (run.Compiled.IsCoupled && !run.Compiled.HasSharedRows)
        {
            yield return (0, Usual with { Tilt = 1e3 });
            yield return (0, Usual with { Tilt = 1e-3 });
        }

        yield return (0, Usual with { Units = UnitChoice.Wide });
        yield return (0, Usual with { Units = UnitChoice.Plain });
        if (run.Game.Players.Any(player => player.Guess.Count > 0))
        {
            yield return (0, Usual with { IgnoresGuess = true });
            yield return (0, Usual with { IgnoresGuess = true, Units = UnitChoice.Wide });
        }

        yield return (0.1, Usual with { UsesPins = false });
        yield return (0.1, Usual with { WidensConstraints = true });
        yield return (0.3, Usual with { FirstBarrier = 1e-2 });
        yield return (0.3, Usual with { Weighing = Weighing.All });
        yield return (1, Usual with { FirstBarrier = 1e-4 });
        yield return (1, Usual with { Weighing = Weighing.Exposed, StepControl = StepControl.Newton });
        yield return (3, Usual with { Weighing = Weighing.Coupled });
        yield return (3, Usual with { UsesPins = false, WidensConstraints = true, FirstBarrier = 1e-4 });
    }

    private Candidate Climb(IEnumerable<(double Spread, Strategy Strategy)> rungs)
    {
        var (infeasibleStarts, runaways) = (0, 0);
        foreach (var (spread, strategy) in rungs)
        {
            if (Try(spread, strategy) is not { } candidate)
            {
                continue;
            }

            if (candidate.IsSuccess)
            {
                return candidate;
            }

            if (candidate.WasStopped)
            {
                return attempts.Best! with { Status = candidate.Status };
            }

            if (candidate.Runaway is not null && (spread > 0 || runaways == 0) && ++runaways == 2)
            {
                return candidate with { Status = SolveStatus.Unbounded };
            }

            var isNewEvidence = candidate.Status == SolveStatus.Infeasible && (spread > 0 || infeasibleStarts == 0);
            if (isNewEvidence && ++infeasibleStarts == StartsBeforeInfeasible && !Judge.IsFeasible(run, attempts.Best!))
            {
                break;
            }
        }

        var best = attempts.Best ?? new(SolveMethod.Staged, SolveStatus.Infeasible, run.Guess);
        if (!Judge.IsFeasible(run, best) && FeasibleGuess() is { } guess)
        {
            return guess;
        }

        var wasCutShort = run.Options.MaxIterations is not null && infeasibleStarts == 0;
        return Judge.IsFeasible(run, best) || wasCutShort ? best : best with { Status = SolveStatus.Infeasible };
    }

    /// <summary>A game with a feasible guess is not infeasible, wherever the attempts ended.</summary>
    private Candidate? FeasibleGuess()
    {
        double[] point = [.. run.Guess];
        run.Compiled.Tighten(point);
        var guess = new Candidate(SolveMethod.Staged, SolveStatus.NotConverged, point)
        {
            Cause = "every attempt ended outside the constraints",
        };
        return Judge.IsFeasible(run, guess) && run.Compiled.PreferenceValues(point).All(double.IsFinite) ? guess : null;
    }

    /// <returns>Null when there is no start at which the game is defined.</returns>
    private Candidate? Try(double spread, Strategy strategy)
    {
        run.Monitor.Enter(Phase.Start, 0.05);
        var guess = strategy.IgnoresGuess ? UserGuess.Dropped(run) : run.Guess;
        run.ResetUnits(strategy.Units, guess);
        return starts.Draw(guess, spread) is { } start ? WarmUpAndTry(start, strategy) : null;
    }

    private Candidate WarmUpAndTry(double[] start, Strategy strategy)
    {
        var rough = new WeightedMethod(run, strategy).WarmUp(start);
        if (rough.Status == SolveStatus.Infeasible || rough.WasStopped)
        {
            return attempts.Consider(rough);
        }

        // A weighted sum can be unbounded where the ordered preferences are not.
        return attempts.From(rough.IsSuccess ? rough.Point : start, strategy);
    }

    /// <summary>Players nose to nose may be in a true local equilibrium. One in which they pass is preferred.</summary>
    private Candidate AvoidDeadlock(Candidate answer)
    {
        foreach (var spread in Detours.TakeWhile(_ => Deadlock.IsLikely(run, answer)))
        {
            var units = run.Units.Save();
            if (Try(spread, Usual) is { IsSuccess: true } other && Deadlock.IsRelieved(run, answer, other))
            {
                answer = other;
            }
            else
            {
                run.Units.Restore(units);
            }
        }

        return answer;
    }
}
