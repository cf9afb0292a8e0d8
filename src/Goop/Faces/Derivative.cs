namespace Goop.Faces;

/// <summary>Why a derivative cannot be trusted.</summary>
internal enum Doubt
{
    None,

    /// <summary>The faces' equations do not hold at the point, or could not be factored.</summary>
    NoSystem,

    /// <summary>They leave some decision free.</summary>
    NotIsolated,

    /// <summary>The game's own functions have a kink in the number, or are undefined beside it.</summary>
    Kink,

    /// <summary>They have no solution on one side.</summary>
    FaceChanges,

    /// <summary>A row without a price is crossed on one side.</summary>
    RowBinds,

    /// <summary>A row's multiplier changes sign on one side.</summary>
    RowReleases,
}

/// <summary>How an equilibrium moves with one number of its game.</summary>
/// <param name="Direction">The derivative of each entry of the point, data included; null if there is none.</param>
/// <param name="Step">A change of the number that is small enough for a central difference.</param>
/// <param name="Function">The function of the model that the doubt is about, if it is about one.</param>
internal sealed record Derivative(double[]? Direction, double Step, Doubt Doubt = Doubt.None, int? Function = null);
