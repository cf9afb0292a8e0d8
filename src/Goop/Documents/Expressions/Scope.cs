using Goop.Games;

namespace Goop.Documents.Expressions;

/// <summary>Resolves the names in an expression: a player's own decision, else a parameter, else a constant.</summary>
/// <param name="Symbols">What the game declares.</param>
/// <param name="Owner">Whose expression it is; null in a shared constraint.</param>
/// <param name="IsDynamics">Whether it is a rule of the dynamics, which cannot mention a player.</param>
internal sealed record Scope(Symbols Symbols, PlayerSymbols? Owner, bool IsDynamics = false)
{
    /// <summary>Stands in for a name that could not be resolved; the document is refused in any case.</summary>
    public static Formula Unresolved { get; } = new Formula.Decision(-1, DecisionKind.Variable, -1);

    public bool Knows(string name) => Find(name) is not null;

    public Formula Resolve(Token name, Action<int, string> report)
    {
        var formula = Find(name.Text);
        if (formula is null && Owner is not { IsIncomplete: true })
        {
            report(name.Offset, $"Unknown name {Spelling.Quote(name.Text)}.{Hint(name.Text)}");
        }

        return formula ?? Unresolved;
    }

    public Formula Resolve(Token player, Token name, Action<int, string> report)
    {
        if (IsDynamics)
        {
            report(player.Offset, "Dynamics see only the player's own decisions, written without a player's name.");
        }
        else if (!Symbols.Players.TryGetValue(player.Text, out var symbols))
        {
            var hint = Spelling.Hint(player.Text, Symbols.Players.Keys);
            report(player.Offset, $"Unknown player {Spelling.Quote(player.Text)}.{hint}");
        }
        else if (symbols.Decisions.TryGetValue(name.Text, out var decision))
        {
            return decision;
        }
        else if (!symbols.IsIncomplete)
        {
            var hint = Spelling.Hint(name.Text, symbols.Decisions.Keys);
            var quoted = Spelling.Quote(name.Text);
            report(name.Offset, $"'{player.Text}' has no state, control or variable {quoted}.{hint}");
        }

        return Unresolved;
    }

    private Formula? Find(string name) => name switch
    {
        _ when Owner?.Decisions.GetValueOrDefault(name) is { } decision => decision,
        _ when Symbols.Parameters.IndexOf(name) is >= 0 and var index => new Formula.Parameter(index),
        "pi" or "π" => new Formula.Number(Math.PI),
        "dt" when Symbols.HasTimeStep => new Formula.TimeStep(),
        "t" when Symbols.HasTimeStep && Symbols.HasHorizon => new Formula.Time(),
        _ => null,
    };

    private string Hint(string name)
    {
        var holder = Symbols.Players.FirstOrDefault(player => player.Value.Decisions.ContainsKey(name)).Key;
        var own = Owner?.Decisions.Keys.AsEnumerable() ?? [];
        return name.ToLowerInvariant() switch
        {
            _ when own.Contains(name, StringComparer.OrdinalIgnoreCase) => Spelling.Hint(name, own),
            _ when holder is not null && !IsDynamics => $" Say whose it is, as in '{holder}.{name}'.",
            _ when Symbols.Players.ContainsKey(name) => $" That is a player: write '{name}.' and one of its decisions.",
            _ when Functions.Exists(name) => $" That is a function: write '{name}(…)'.",
            _ when name is "t" or "dt" => " It exists only in a game with 'horizon' and 'dt'.",
            "e" => " Write e^x as exp(x).",
            "nan" or "inf" or "infinity" => " Every number must be finite: leave out a bound that is not needed.",
            _ => Spelling.Hint(name, own.Concat(Symbols.Parameters.Keys).Append("pi")),
        };
    }
}
