using Goop.Documents;
using Goop.Equations;
using Goop.Games;
using Goop.Methods;
using Goop.Methods.Nested;
using Goop.Methods.Starts;
using Goop.Numerics;
using Goop.Results;

namespace Goop;

/// <summary>One call of <see cref="GameSolver.Solve"/>: compile, climb from each start, and report.</summary>
internal sealed class SolveSession
{
    private const int LargestAutoNested = 10_000;

    // The graph nodes and matrix entries that one compilation may make: for any game, and for each unknown.
    private const long BaseItems = 3_000_000;
    private const long ItemsPerUnknown = 100;
    private const long MostItems = 30_000_000;

    /// <summary>Equilibria nearer than this, in the variables' units, are one.</summary>
    private const double SameEquilibrium = 0.02;

    private readonly Game game;
    private readonly SolveContext context;
    private readonly StructureCache cache;
    private readonly WorkMonitor monitor;
    private readonly GameSignature signature;
    private readonly GameSizes sizes;

    public SolveSession(Game game, SolveContext context, StructureCache cache, CancellationToken cancellation)
    {
        this.game = game;
        this.context = context;
        this.cache = cache;
        monitor = new(new(game.Options.TimeLimit, cancellation), context.OnProgress);
        signature = new(game);
        sizes = GameSizes.Of(game);
    }

    private SolveMethod Asked => game.Options.Method ?? SolveMethod.Auto;

    private SolveMethod Planned => Asked != SolveMethod.Auto ? Asked
        : sizes.Nested <= LargestAutoNested ? SolveMethod.Nested : SolveMethod.Staged;

    private long CompileItems =>
        (long)Math.Min(MostItems, BaseItems + (ItemsPerUnknown * (double)(Planned == SolveMethod.Nested ? sizes.Nested : sizes.Staged)));

    public SolveResult Run()
    {
        context.OnProgress?.Invoke(new("compile", 0, 0, double.NaN));
        Structure structure;
        try
        {
            structure = cache.Get(game, signature, NewBudget());
        }
        catch (Exception failure) when (failure is OperationCanceledException or TooLargeException)
        {
            var status = failure is TooLargeException ? SolveStatus.NotConverged : monitor.Deadline.Status;
            return new()
            {
                Status = status,
                Message = failure is TooLargeException ? Messages.TooLarge(CompileItems) : Messages.Stopped(status, game.Options),
                Method = Planned,
                Statistics = Statistics(Planned, 0),
            };
        }

        var workspace = structure.Rent();
        var result = Solve(structure, workspace);
        structure.Return(workspace);
        return result;
    }

    private SolveResult Solve(Structure structure, Workspace workspace)
    {
        var guess = UserGuess.Point(game, signature, structure.Compiled);
        monitor.Enter(Phase.Start, 0.05);
        var run = new SolveRun(game, structure.Compiled, workspace, monitor, guess);
        Action<Round, double[]>? onRound = context.OnRound is { } listener
            ? (round, point) => listener(round, new PlayerReport(run, point).Players())
            : null;
        run.OnRound = Planned == SolveMethod.Nested ? null : onRound;
        var (found, otherIterations) = ClimbFromEachStart(structure, run);
        var answers = Distinct(run, found);
        if (Planned == SolveMethod.Nested)
        {
            answers = [.. answers.Select((answer, i) => Nest(structure, run, answer, i == 0 ? onRound : null))];
            answers = Distinct(run, answers);
        }

        var best = answers[0];
        var violation = structure.Compiled.LargestViolation(best.Point);
        var last = best.Rounds.Count > 0 ? best.Rounds[^1] : new(double.NaN, 0, double.NaN, 0);
        var method = Asked == SolveMethod.Auto && best.Method == SolveMethod.Weighted ? SolveMethod.Staged
            : Asked == SolveMethod.Auto ? best.Method : Asked;
        return new()
        {
            Status = best.Status,
            Message = Messages.For(run, best),
            Method = method,
            Warnings = best.Warnings,
            Players = Players(run, best),
            Residuals = new(last.Complementarity, best.Stationarity, violation, last.Sigma),
            Rounds = best.Rounds,
            Alternatives = [.. answers.Skip(1).Select(answer => new Alternative(Players(run, answer)))],
            Statistics = Statistics(method, otherIterations),
            Vector = best.Vector,
        };
    }

    /// <summary>Each start depends on the seed and its number alone, so threads change no answer.</summary>
    private (Candidate[] Found, int OtherIterations) ClimbFromEachStart(Structure structure, SolveRun first)
    {
        var found = new Candidate[game.Options.Starts];
        var (next, otherIterations) = (0, 0);
        var helpers = Enumerable.Range(0, Math.Max(0, Math.Min(context.Threads, found.Length) - 1))
            .Select(_ => Task.Factory.StartNew(ClimbLaterStarts, TaskCreationOptions.LongRunning))
            .ToArray();
        found[0] = context.WarmStart is { } earlier
            ? Ladder(first, 0).FromEarlier(
                UserGuess.Point(game, signature, first.Compiled, earlier), UserGuess.MetLevels(first, earlier))
            : Ladder(first, 0).FromGuess();
        ClimbLaterStarts();
        Task.WaitAll(helpers);
        return (found, otherIterations);

        void ClimbLaterStarts()
        {
            while (Interlocked.Increment(ref next) is var start && start < found.Length)
            {
                var workspace = structure.Rent();
                var run = new SolveRun(game, structure.Compiled, workspace, new(monitor.Deadline, null), first.Guess);
                found[start] = Ladder(run, start).FromElsewhere();
                Interlocked.Add(ref otherIterations, run.Monitor.Iterations);
                structure.Return(workspace);
            }
        }
    }

    private RecoveryLadder Ladder(SolveRun run, int start) =>
        new(run, new StartingPoints(run, new SplitMix(((long)game.Options.Seed << 32) + start)));

    /// <summary>The distinct successes in the order of their starts; failing any, the first start's ending.</summary>
    private static List<Candidate> Distinct(SolveRun run, IReadOnlyList<Candidate> found)
    {
        var distinct = new List<Candidate>();
        foreach (var candidate in found.Where(candidate => candidate.IsSuccess))
        {
            if (distinct.All(known => run.Model.Distance(known.Point, candidate.Point, run.Units.Variables) > SameEquilibrium))
            {
                distinct.Add(candidate);
            }
        }

        return distinct.Count > 0 ? distinct : [found[0]];
    }

    /// <summary>Anneals from a staged answer. Under <c>auto</c>, that answer stands if the annealing fails.</summary>
    private Candidate Nest(Structure structure, SolveRun run, Candidate staged, Action<Round, double[]>? onRound)
    {
        if (!staged.IsSuccess)
        {
            return staged;
        }

        Candidate nested;
        try
        {
            monitor.Enter(Phase.Compile, 0.5);
            var system = structure.Nested(game, signature, NewBudget());
            run.OnRound = onRound;
            nested = new NestedMethod(run, system, run.Workspace.Nested(system)).Solve(staged, isOptional: Asked == SolveMethod.Auto);
        }
        catch (Exception failure) when (failure is OperationCanceledException or TooLargeException)
        {
            var status = failure is TooLargeException ? SolveStatus.NotConverged : monitor.Deadline.Status;
            nested = staged with { Method = SolveMethod.Nested, Status = status, Cause = "the nested system is too large to build" };
        }

        if (nested.IsSuccess || Asked == SolveMethod.Nested || nested.Status == SolveStatus.Cancelled)
        {
            return nested;
        }

        var cause = nested.Status == SolveStatus.TimeLimit ? "time ran out" : nested.Cause ?? "it ended at low precision";
        return staged with { Warnings = [$"The nested method failed ({cause}), so this is the staged answer."] };
    }

    private static List<PlayerResult> Players(SolveRun run, Candidate candidate) =>
        new PlayerReport(run, candidate.Point, candidate.Prices, candidate.Gains).Players();

    private CompileBudget NewBudget() => new(CompileItems, () => monitor.Deadline.HasPassed);

    private SolveStatistics Statistics(SolveMethod method, int otherIterations)
    {
        var unknowns = method switch
        {
            SolveMethod.Nested => sizes.Nested,
            SolveMethod.Staged => sizes.Staged,
            _ => sizes.Weighted,
        };
        var (compile, certify, total) = (monitor.Seconds(Phase.Compile), monitor.Seconds(Phase.Certify), monitor.Deadline.Elapsed);
        return new(int.CreateSaturating(unknowns), monitor.Iterations + otherIterations, new(compile, total - compile - certify, certify, total));
    }
}
