namespace Goop.Games;

/// <summary>One player of a valid game.</summary>
internal sealed record Player
{
    public required string Name { get; init; }

    public Dynamics Dynamics { get; init; } = Dynamics.None;

    /// <summary>One number for each of the dynamics' states.</summary>
    public IReadOnlyList<double> InitialState { get; init; } = [];

    public IReadOnlyList<string> Variables { get; init; } = [];

    public IReadOnlyList<Constraint> Constraints { get; init; } = [];

    /// <summary>Most important first.</summary>
    public required IReadOnlyList<Preference> Preferences { get; init; }

    /// <summary>Variable or control name to one number, or control name to one number for each step.</summary>
    public IReadOnlyDictionary<string, double[]> Guess { get; init; } = new Dictionary<string, double[]>();
}

/// <summary>
/// One rule for each state: its derivative when <paramref name="IsContinuous"/>, else its next value. In a rule, a
/// state is the one before the step.
/// </summary>
internal sealed record Dynamics(
    IReadOnlyList<string> States, IReadOnlyList<string> Controls, IReadOnlyList<Formula> Rules, bool IsContinuous)
{
    public static Dynamics None { get; } = new([], [], [], false);
}

/// <summary>
/// A formula and the steps at which it is evaluated, counted from 1. A formula that does not change over time has
/// the single step 0.
/// </summary>
internal sealed record Term(Formula Formula, IReadOnlyList<int> Steps);

/// <summary>One relation: its term is zero when <paramref name="IsEquality"/>, else at least zero.</summary>
internal sealed record Constraint(string Name, Term Term, bool IsEquality);

/// <summary>
/// The sum of its terms over their steps. <c>satisfy</c> arrives as terms <c>max(0, b - a)</c> and
/// <c>abs(a - b)</c>.
/// </summary>
internal sealed record Preference(string Name, IReadOnlyList<Term> Terms, bool IsMaximized)
{
    /// <summary>How much of it, in its own units, the preferences below it may spend. 0 is a strict order.</summary>
    public double Tolerance { get; init; }
}
