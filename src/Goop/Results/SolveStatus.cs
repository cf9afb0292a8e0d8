namespace Goop.Results;

/// <summary>How a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>Converged, feasible to 1e-6, and no player has a better nearby response.</summary>
    Solved,

    /// <summary>The method's equations hold, and no more is claimed.</summary>
    Converged,

    /// <summary>The point stopped moving before complementarity reached <c>gamma</c>.</summary>
    LowPrecision,

    /// <summary>No feasible point was found.</summary>
    Infeasible,

    /// <summary>A preference improves without limit.</summary>
    Unbounded,

    /// <summary>No equilibrium was found; the result holds the best point.</summary>
    NotConverged,

    /// <summary>Time ran out; the result holds the best point.</summary>
    TimeLimit,

    /// <summary>The caller stopped the solve; the result holds the best point.</summary>
    Cancelled,

    /// <summary>Under <c>relax</c>: constraints could not hold, and are broken by as little as was possible.</summary>
    Relaxed,
}
