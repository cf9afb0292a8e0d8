using Goop.Documents;
using Goop.Equations;
using Goop.Games;
using Goop.Methods;
using Goop.Methods.Nested;
using Goop.Methods.Starts;
using Goop.Numerics;
using Goop.Results;

namespace Goop;

/// <summary>One call of <see cref="GameSolver.Solve"/>: compile, climb from each start, anneal, and report.</summary>
internal sealed class SolveSession
{
    private const int LargestAutoNested = 10_000;

    private const string NotAnnealed = "The nested method would undo that, so this is the staged answer.";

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

    private long CompileItems => CompileLimit.For(Unknowns(Planned));

    public SolveResult Run()
    {
        context.OnProgress?.Invoke(new("compile", 0, 0, double.NaN));
        Structure structure;
        try
        {
            structure = cache.Get(game, signature, NewBudget());
        }
        catch (TooLargeException)
        {
            return NotCompiled(SolveStatus.NotConverged, Messages.TooLarge(CompileItems));
        }
        catch (OperationCanceledException)
        {
            return NotCompiled(monitor.Deadline.Status, Messages.Stopped(monitor.Deadline.Status, game.Options));
        }

        var workspace = structure.Rent();
        var result = Solve(structure, workspace);
        structure.Return(workspace);
        return result;
    }

    private static List<PlayerResult> Players(SolveRun run, Candidate candidate) =>
        new PlayerReport(run, candidate.Point, candidate.Prices, candidate.Gains).Players();

    private static string FallbackWarning(string cause) =>
        $"The nested method failed ({cause}), so this is the staged answer.";

    private SolveResult Solve(Structure structure, Workspace workspace)
    {
        var guess = UserGuess.Point(game, signature, structure.Compiled);
        monitor.Enter(Phase.Start, 0.05);
        var run = new SolveRun(game, structure.Compiled, workspace, monitor, guess);
        Action<Round, double[]>? onRound = context.OnRound is { } listener
            ? (round, point) => listener(round, new PlayerReport(run, point).Players())
            : null;
        run.OnRound = Planned == SolveMethod.Nested ? null : onRound;
        var starts = new MultiStart(structure, run);
        var answers = starts.Solve(ladder => ClimbFirst(ladder, run), context.Threads);
        if (Planned == SolveMethod.Nested)
        {
            answers = starts.Distinct(
                [.. answers.Select((answer, i) => Nest(structure, run, answer, i == 0 ? onRound : null))]);
        }

        return Report(run, answers, starts.LaterIterations);
    }

    private Candidate ClimbFirst(RecoveryLadder ladder, SolveRun run) => context.WarmStart is { } warm
        ? ladder.FromEarlier(UserGuess.Point(game, signature, run.Compiled, warm), UserGuess.MetLevels(run, warm))
        : ladder.FromGuess();

    /// <summary>Anneals from a staged answer. Under <c>auto</c>, that answer stands if the annealing fails.</summary>
    private Candidate Nest(Structure structure, SolveRun run, Candidate staged, Action<Round, double[]>? onRound)
    {
        if (!staged.IsSuccess)
        {
            return staged;
        }

        if (staged.IsIllConditioned && Asked == SolveMethod.Auto)
        {
            return staged with { Warnings = [.. staged.Warnings, NotAnnealed] };
        }

        run.OnRound = onRound;
        var nested = Anneal(structure, run, staged);
        if (nested.IsSuccess || Asked == SolveMethod.Nested || nested.Status == SolveStatus.Cancelled)
        {
            return nested;
        }

        var cause = nested.Status == SolveStatus.TimeLimit ? "time ran out" : nested.Cause;
        return staged with { Warnings = [FallbackWarning(cause ?? "it ended at low precision")] };
    }

    private Candidate Anneal(Structure structure, SolveRun run, Candidate staged)
    {
        try
        {
            monitor.Enter(Phase.Compile, 0.5);
            var system = structure.Nested(game, signature, NewBudget());
            var method = new NestedMethod(run, system, run.Workspace.Nested(system));
            return method.Solve(staged, isOptional: Asked == SolveMethod.Auto);
        }
        catch (Exception failure) when (failure is OperationCanceledException or TooLargeException)
        {
            return staged with
            {
                Method = SolveMethod.Nested,
                Status = failure is TooLargeException ? SolveStatus.NotConverged : monitor.Deadline.Status,
                Cause = "the nested system is too large to build",
            };
        }
    }

    private SolveResult Report(SolveRun run, List<Candidate> answers, int laterIterations)
    {
        var best = answers[0];
        var last = best.Rounds.Count > 0 ? best.Rounds[^1] : new(double.NaN, 0, double.NaN, 0);
        var method = Asked != SolveMethod.Auto ? Asked
            : best.Method == SolveMethod.Nested ? SolveMethod.Nested : SolveMethod.Staged;
        var violation = run.Compiled.LargestViolation(best.Point);
        return new()
        {
            Status = best.Status,
            Message = Messages.For(run, best),
            Method = method,
            Warnings = [.. best.Warnings, .. ModelWarnings.Of(game, run.Model, best.Point, best.IsSuccess)],
            Outputs = OutputReport.OfGame(game, run.Model, best.Point),
            Progress = run.Model.Readouts.Progress?.At(best.Point) ?? [],
            Players = Players(run, best),
            Residuals = new(last.Complementarity, best.Stationarity, violation, last.Sigma),
            Rounds = best.Rounds,
            Alternatives = [.. answers.Skip(1).Select(answer => new Alternative(Players(run, answer))
            {
                Outputs = OutputReport.OfGame(game, run.Model, answer.Point),
            })],
            Statistics = Statistics(method, laterIterations),
            Vector = best.Vector,
        };
    }

    private SolveResult NotCompiled(SolveStatus status, string message) =>
        new() { Status = status, Message = message, Method = Planned, Statistics = Statistics(Planned, 0) };

    private CompileBudget NewBudget() => new(CompileItems, () => monitor.Deadline.HasPassed);

    private long Unknowns(SolveMethod method) => method switch
    {
        SolveMethod.Nested => sizes.Nested,
        SolveMethod.Staged => sizes.Staged,
        _ => sizes.Weighted,
    };

    private SolveStatistics Statistics(SolveMethod method, int laterIterations)
    {
        var (compile, certify) = (monitor.Seconds(Phase.Compile), monitor.Seconds(Phase.Certify));
        var total = monitor.Deadline.Elapsed;
        var seconds = new SolveSeconds(compile, total - compile - certify, certify, total);
        return new(int.CreateSaturating(Unknowns(method)), monitor.Iterations + laterIterations, seconds);
    }
}
