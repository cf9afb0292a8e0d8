namespace Goop.Results;

/// <summary>The evidence that a preference cannot improve, with the other players held still.</summary>
public enum Proof
{
    /// <summary>The player's problem is convex down to this preference, and multipliers prove it best.</summary>
    Global,

    /// <summary>Second-order conditions prove that no nearby response is better.</summary>
    Local,

    /// <summary>A search found no better response.</summary>
    Search,
}
