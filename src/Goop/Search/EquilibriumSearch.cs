using Goop.Equations;
using Goop.Faces;
using Goop.Methods;
using Goop.Numerics.Complementarity;
using Goop.Progress;

namespace Goop.Search;

/// <summary>Makes attempts from a bounded, deterministic series of starts, until the certificate accepts one.</summary>
/// <param name="game">In the units of the guess.</param>
internal sealed class EquilibriumSearch(
    GameInstance game, Workspace work, SolverOptions options, double[] guess, SplitMix random)
{
    /// <summary>How far from the guess a way round a deadlock is sought.</summary>
    private static readonly double[] Detours = [1, 3, 3];

    private readonly StartingPoints starts = new(game, work, random);
    private bool hasSeenFeasible;

    public Action<RoundLog, double[]>? OnRound { get; init; }

    /// <summary>Compiles <see cref="Subgame.Cooperative"/>; null if that cannot be done.</summary>
    public Func<Subgame?>? Cooperative { get; init; }

    /// <summary>Whether an attempt from an earlier answer that ends outside the constraints is the last.</summary>
    public bool GivesUpWhenInfeasible { get; init; }

    private bool HasOwnConstraintsOnOthers => game.Model.Functions.Any(row =>
        row is { IsRow: true, Level: GameModel.Always, Owner: not NashProblem.Shared, MentionsOthers: true });

    /// <summary>From the user's guess, and then from further and further away.</summary>
    public Candidate FromGuess() => BestSoFar(AvoidDeadlock(Search(Restarts())), guess);

    /// <summary>From an earlier answer: on its faces, then after a warm-up, and then from the guess.</summary>
    /// <param name="point">The earlier controls and variables, and the states that they lead to now.</param>
    public Candidate FromEarlier(double[] point, IReadOnlyList<EarlierPlayer?> players)
    {
        var earlier = EarlierAnswer.Point(game.Compiled, point, players);
        var scaled = work.MeasureAt(game, earlier);
        var found = starts.IsDefined(earlier)
            ? new Attempt(work, options, OnRound)
                .From(scaled, earlier, EarlierAnswer.Faces(scaled, work.Joint, earlier, players))
            : null;
        if (GivesUpWhenInfeasible && found is { IsFeasible: false })
        {
            return found;
        }

        if ((found is null || !IsFinal(found)) && starts.Near(point) is { } start)
        {
            found = WarmUpAndTry(start, new(0));
        }

        return found is not null && IsFinal(found) ? BestSoFar(found, point) : FromGuess();
    }

    /// <summary>From far away, briefly: the search for another equilibrium.</summary>
    public Candidate FromElsewhere() => Search([new(1)]);

    private static bool IsFinal(Candidate candidate) =>
        candidate.IsSuccess || candidate.Conclusion == Conclusion.Stopped;

    /// <summary>The best point is a feasible one that got furthest, or else the one nearest to feasible.</summary>
    private static (bool, double, bool, int) Rank(Candidate candidate) => (
        !candidate.IsFeasible && candidate.Conclusion != Conclusion.Infeasible,
        candidate.IsFeasible ? 0 : candidate.Game.Compiled.LargestViolation(candidate.Answer.Point),
        candidate.Verdict is null,
        -candidate.Answer.Rounds.Count);

    private IEnumerable<Restart> Restarts()
    {
        var isAstray = starts.DriftsAstray(guess);
        yield return new(0) { IsAtRest = isAstray };
        if (game.Compiled.Steps.Length > 0)
        {
            yield return new(0) { IsAtRest = !isAstray };
        }

        if (game.Compiled.IsCoupled)
        {
            yield return new(0) { StepControl = StepControl.Newton };
        }

        if (HasOwnConstraintsOnOthers)
        {
            yield return new(0) { PriceRatio = 1e3 };
            yield return new(0) { PriceRatio = 1e-3 };
        }

        if (game.Model.Variables.Any(entry => entry.Kind != VariableKind.State && guess[entry.Input.InputIndex] != 0))
        {
            yield return new(0) { IgnoresGuess = true };
        }

        foreach (var spread in (double[])[0.3, 1, 1, 3, 3])
        {
            yield return new(spread);
        }
    }

    private Candidate Search(IEnumerable<Restart> restarts)
    {
        var tried = new List<Candidate>();
        foreach (var candidate in restarts.Select(Try).OfType<Candidate>())
        {
            tried.Add(candidate);
            if (IsFinal(candidate))
            {
                return candidate.IsSuccess ? candidate : tried.MinBy(Rank)! with { Conclusion = Conclusion.Stopped };
            }

            if (candidate.Conflict is not null)
            {
                return candidate;
            }

            // A level that is not convex can run away from one start and have a minimum near another.
            if (!game.Compiled.IsCoupled && tried.Count(other => other.Runaway is not null) == 3)
            {
                break;
            }
        }

        if (tried.Find(candidate => candidate.Runaway is not null) is { Runaway: { } runaway } diverged)
        {
            return diverged with { Conclusion = runaway.LevelsOff ? Conclusion.NotConverged : Conclusion.Unbounded };
        }

        var best = tried.MinBy(Rank);
        best = hasSeenFeasible ? best! with { Conclusion = Conclusion.NotConverged } : best;
        return best is { IsFeasible: true } ? best : AtGuess(best);
    }

    /// <summary>
    /// A search that is stopped may stand anywhere. Its controls with the states that they lead to may be a feasible
    /// plan all the same, and so may its start.
    /// </summary>
    private Candidate BestSoFar(Candidate found, double[] start)
    {
        if (found.Conclusion != Conclusion.Stopped || found.IsFeasible)
        {
            return found;
        }

        Candidate[] plans = [Followed(found.Answer.Point), Followed(start), found];
        return plans.MinBy(plan => plan.IsFeasible ? 0 : game.Compiled.LargestViolation(plan.Answer.Point))!;

        Candidate Followed(double[] controls)
        {
            double[] point = [.. controls];
            Rollout.Follow(game.Compiled, point);
            game.Compiled.Tighten(point);
            var answer = found.Answer with { Point = point, Faces = new Face?[game.Compiled.Levels.Length] };
            var excess = Certificate.Feasibility.Excess(found.Game, work.Joint, point);
            return found with { Answer = answer, Excess = excess };
        }
    }

    /// <summary>A game with a feasible guess is not infeasible, wherever the attempts ended.</summary>
    private Candidate AtGuess(Candidate? best)
    {
        double[] point = [.. guess];
        game.Compiled.Tighten(point);
        var answer = new Answer(SolveMethod.Staged, point, new Face?[game.Compiled.Levels.Length])
        {
            Failure = best is null
                ? new(Ending.Undefined, "the game")
                : best.Answer.Failure ?? new(Ending.Stalled, "every attempt"),
        };
        var excess = Certificate.Feasibility.Excess(best?.Game ?? game, work.Joint, point);
        var isUsable = excess <= 1 && game.Compiled.PreferenceValues(point).All(double.IsFinite);
        return best is null || isUsable ? new(best?.Game ?? game, answer, Conclusion.NotConverged, excess) : best;
    }

    /// <returns>Null when there is no start at which the game is defined.</returns>
    private Candidate? Try(Restart restart)
    {
        work.Monitor.Enter(Phase.Start, 0.05);
        var centre = restart.IgnoresGuess ? UserGuess.Dropped(game.Compiled, guess) : guess;
        if (starts.Draw(centre, restart.Spread) is not { } start)
        {
            return null;
        }

        var found = WarmUpAndTry(start, restart);
        if (found.IsFeasible || IsFinal(found) || found.Runaway is not null || FeasibilitySolver() is not { } solver)
        {
            return found;
        }

        var isLost = found.Answer.Failure?.Ending == Ending.Diverged || !double.IsFinite(found.Excess);
        var from = isLost ? start : found.Answer.Point;
        var (judged, feasible) = new Infeasibility(found.Game, work, solver).Examine(found, from);
        hasSeenFeasible |= feasible is not null;
        return judged;
    }

    /// <summary>In the joint game only a row's owner serves it, which is enough where nobody else can.</summary>
    private SubgameSolver? FeasibilitySolver() => !HasOwnConstraintsOnOthers
        ? work.Joint
        : Cooperative?.Invoke() is { } cooperative ? new(game.Model, cooperative) : null;

    private Candidate WarmUpAndTry(double[] start, Restart restart)
    {
        var scaled = work.MeasureAt(game with { PriceRatio = restart.PriceRatio }, start);
        var attempt = new Attempt(work, options, OnRound) { StepControl = restart.StepControl };

        // With one level and no contacts, the warm-up would be the first stage's own path.
        var isOneGame = game.Model.Depth == 1 && game.Compiled.Contacts.Length == 0 && !restart.IsAtRest;
        if (restart.Spread == 0 && (isOneGame || IsQuadraticProgramme(start)))
        {
            return attempt.From(scaled, start);
        }

        var warmUp = new WeightedMethod(scaled, work, restart.StepControl);
        var rough = restart.IsAtRest ? warmUp.WarmUpFromRest(start) : warmUp.WarmUp(start);
        if (rough.Failure is { Ending: Ending.Infeasible or Ending.Stopped })
        {
            return attempt.Judge(scaled, rough);
        }

        // A weighted sum can be unbounded where the ordered preferences are not. One that only stalled has got nearer.
        var isNoStart = rough.Failure is { Ending: var ending }
            && (ending == Ending.Diverged || Stages.MoreFeasible(game.Compiled, rough.Point, start) == start);
        if (isNoStart)
        {
            return attempt.From(scaled, start);
        }

        var units = scaled.Units.AfterMove(game.Model, start, rough.Point, isCurvedAnswer: false);
        return attempt.From(work.MeasureAt(scaled with { Units = units }, rough.Point), rough.Point);
    }

    /// <summary>Its stages have no other local answers, and need no start that has heard of every level.</summary>
    private bool IsQuadraticProgramme(double[] point) => !game.Compiled.IsCoupled
        && game.Compiled.IsQuadratic
        && game.Compiled.Convexity.At(point) is var convexity
        && game.Compiled.Levels.All(level => convexity.IsConcave(level.Payoff));

    /// <summary>Players nose to nose may be in a true local equilibrium. One in which they pass is preferred.</summary>
    private Candidate AvoidDeadlock(Candidate answer)
    {
        foreach (var spread in Detours.TakeWhile(_ => Deadlock.IsLikely(work, answer)))
        {
            if (Try(new(spread)) is { IsSuccess: true } other && Deadlock.IsRelieved(work, answer, other))
            {
                answer = other;
            }
        }

        return answer;
    }

    /// <param name="Spread">How far from the guess it starts, in units.</param>
    private sealed record Restart(double Spread)
    {
        /// <summary>Whether players start where they begin, instead of where the guess takes them.</summary>
        public bool IsAtRest { get; init; }

        public bool IgnoresGuess { get; init; }

        public double PriceRatio { get; init; } = 1;

        public StepControl StepControl { get; init; }
    }
}
