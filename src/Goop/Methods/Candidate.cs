using Goop.Equations;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods;

/// <summary>A point that a method ended at, and what is known about it.</summary>
/// <param name="Point">Its slacks are tight.</param>
internal sealed record Candidate(SolveMethod Method, SolveStatus Status, double[] Point)
{
    /// <summary>For a status that is not a success, what went wrong, as a clause.</summary>
    public string? Cause { get; init; }

    /// <summary>The level that improves without limit.</summary>
    public Level? Runaway { get; init; }

    public IReadOnlyList<Round> Rounds { get; init; } = [];

    public double Stationarity { get; init; } = double.NaN;

    /// <summary>By index in <see cref="CompiledGame.Levels"/>.</summary>
    public LevelPrices?[]? Prices { get; init; }

    /// <summary>By index in <see cref="CompiledGame.Levels"/>; null when the certificate has not looked.</summary>
    public double?[]? Gains { get; init; }

    /// <summary>Only under <c>detail: full</c>.</summary>
    public IReadOnlyList<VectorBlock>? Vector { get; init; }

    /// <summary>Whether the holds were lenient, because rounding would have decided a level.</summary>
    public bool IsIllConditioned { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public bool IsSuccess => Status is SolveStatus.Solved or SolveStatus.Converged;

    public bool WasStopped => Status is SolveStatus.TimeLimit or SolveStatus.Cancelled;

    /// <summary>The point at which a complementarity problem was given up.</summary>
    /// <param name="what">The problem, as the subject of a clause.</param>
    public static Candidate Failed(SolveRun run, SolveMethod method, double[] point, Outcome outcome, string what)
    {
        var status = outcome.Ending == Ending.Stopped ? run.Monitor.Deadline.Status : SolveStatus.NotConverged;
        var cause = outcome.Ending switch
        {
            Ending.IterationLimit => $"{what} used all its {outcome.Iterations} iterations",
            Ending.Diverged => $"the decisions grew without limit in {what}",
            Ending.Infeasible => $"{what} found no point that keeps the more important preferences",
            _ => $"{what} stalled",
        };
        return new(method, status, point) { Cause = cause, Stationarity = outcome.Stationarity };
    }
}
