using Goop.Games;

namespace Goop.Documents.Expressions;

/// <summary>Resolves a name: the player's own, else the game's, else one that the language gives.</summary>
/// <param name="Symbols">What the game declares.</param>
/// <param name="Owner">Whose expression it is; null in a shared constraint or a definition of the game.</param>
/// <param name="HasClock">Whether <c>clock</c> may be mentioned.</param>
internal sealed record Scope(Symbols Symbols, PlayerSymbols? Owner, bool HasClock = false)
{
    private Formula? TimeStep => Owner?.OwnTimeStep ?? (Symbols.HasTimeStep ? new Formula.TimeStep() : null);

    private Formula? Time => Symbols.Horizon is null || TimeStep is null ? null
        : Owner?.OwnTimeStep is { } length ? new Formula.OwnTime(Owner.Index, length)
        : new Formula.Time();

    public Symbol? Find(string name) => Owner?.Find(name) ?? Symbols.Names.Find(name) ?? name switch
    {
        "pi" or "π" => new Symbol.Value(new Formula.Number(Math.PI)),
        "dt" when TimeStep is { } length => new Symbol.Value(length),
        "t" when Time is { } time => new Symbol.Value(time),
        "clock" when HasClock && Time is { } time =>
            new Symbol.Value(Formulas.Difference(time, new Formula.Product([TimeStep!, new Formula.Remainder()], []))),
        "horizon" when Symbols.Horizon is { } steps => new Symbol.Value(new Formula.Number(steps)),
        _ => null,
    };

    /// <summary>A shape or a player, which an argument may name without <c>.</c> after it.</summary>
    public Symbol? FindThing(string name) =>
        Symbols.Shapes.IndexOf(name) is >= 0 and var index ? new Symbol.Shape(name, index)
        : Symbols.Players.TryGetValue(name, out var player) ? new Symbol.Player(player)
        : null;

    /// <summary>A player's name. It has the game's parameters and data too, as in its own expressions.</summary>
    public Symbol? FindIn(PlayerSymbols player, string name) => player.Find(name)
        ?? (Symbols.Names.KindOf(name) is "parameter" or "list of data" ? Symbols.Names.Find(name) : null);

    /// <summary>What a clause ranges over when it names no list; null for any other word.</summary>
    public IReadOnlyList<Symbol>? FindGroup(Syntax.Name name) => name.Text switch
    {
        "others" when Owner is null =>
            throw new ExpressionException(name.Offset, "'others' belongs in a player. Here, write 'players'."),
        "players" or "others" =>
        [
            .. Symbols.Players.Values.Where(player => name.Text == "players" || player != Owner)
                .Select(player => new Symbol.Player(player)),
        ],
        "shapes" => [.. Symbols.Shapes.Keys.Select((shape, index) => new Symbol.Shape(shape, index))],
        _ => null,
    };

    public string Hint(string name)
    {
        var holder = Symbols.Players.Values.FirstOrDefault(player => player.Find(name) is not null)?.Name;
        var own = Owner?.Keys ?? [];
        return name.ToLowerInvariant() switch
        {
            _ when own.Contains(name, StringComparer.OrdinalIgnoreCase) => Spelling.Hint(name, own),
            _ when holder is not null => $" Say whose it is, as in '{holder}.{name}'.",
            _ when Symbols.Players.ContainsKey(name) => $" That is a player: write '{name}.' and one of its decisions.",
            _ when Symbols.Shapes.ContainsKey(name) => $" That is a shape: write 'distance({name})'.",
            _ when Functions.Exists(name) || Symbols.Tables.ContainsKey(name) =>
                $" That is a function: write '{name}(…)'.",
            _ when name is "t" or "dt" => " It exists only in a game with 'horizon' and 'dt'.",
            "clock" => " It exists only in 'derivatives'. Elsewhere, write 't'.",
            "i" or "j" or "k" => $" An index needs its clause, as in 'for {name} in 1..n'.",
            "e" => " Write e^x as exp(x).",
            "nan" or "inf" or "infinity" => " Every number must be finite: leave out a bound that is not needed.",
            _ => Spelling.Hint(name, own.Concat(Symbols.Names.Keys).Append("pi")),
        };
    }
}
