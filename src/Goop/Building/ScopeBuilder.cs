using Goop.Documents;

namespace Goop.Building;

/// <summary>What a game and a player both have: names and constraints of their own.</summary>
public abstract class ScopeBuilder
{
    private readonly OrderedDictionary<string, Symbol> symbols = [];

    private protected ScopeBuilder()
    {
    }

    internal abstract GameBuilder Game { get; }

    internal List<Requirement> Requirements { get; } = [];

    /// <summary>A decision, a parameter or a definition, by its name.</summary>
    public Symbol this[string name] => Find<Symbol>(name);

    /// <summary>Adds a number, or one number for each step.</summary>
    public Parameter AddParameter(string name, params IReadOnlyList<double> values) =>
        Declare(new Parameter(Game, this as PlayerBuilder, name, values));

    /// <summary>Names a formula, so that it is computed once and reported.</summary>
    public Definition Define(string name, Expression formula) =>
        Declare(new Definition(Game, this as PlayerBuilder, name, formula));

    /// <summary>Adds a constraint. A player's binds only that player, and the game's all that it mentions.</summary>
    public void Require(Relation relation, string? name = null, At? at = null) => Require([relation], name, at);

    /// <inheritdoc cref="Require(Relation, string?, At?)"/>
    public void Require(IEnumerable<Relation> relations, string? name = null, At? at = null) =>
        Requirements.Add(new([.. relations], name, at));

    internal IEnumerable<T> All<T>() => symbols.Values.OfType<T>();

    internal bool Declares(string name) => symbols.ContainsKey(name);

    private protected T Declare<T>(T symbol)
        where T : Symbol => symbols.TryAdd(symbol.Name, symbol)
        ? symbol
        : throw new ArgumentException($"The name '{symbol.FullName}' is already in use.");

    private protected T Find<T>(string name)
        where T : Symbol => symbols.GetValueOrDefault(name) as T ?? throw new KeyNotFoundException(
        $"There is no {typeof(T).Name.ToLowerInvariant()} '{name}'."
        + Spelling.Hint(name, All<T>().Select(symbol => symbol.Name)));
}
