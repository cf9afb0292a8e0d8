using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>Declares the states, controls and variables of the reader's player, arrays entry by entry.</summary>
internal sealed class DecisionNames(FormulaReader reader)
{
    private readonly PlayerSymbols own = reader.Scope.Owner!;
    private readonly List<string>[] byKind = [[], [], []];

    /// <summary>Each single decision, under the name that results give it.</summary>
    public Dictionary<string, Formula.Decision> Singles { get; } = [];

    public Dictionary<string, ArrayLayout> Arrays { get; } = [];

    public IReadOnlyList<string> this[DecisionKind kind] => byKind[(int)kind];

    /// <summary>Declares a list in which each item is a name, or a name with sizes.</summary>
    public void DeclareList(Node? list, DecisionKind kind)
    {
        foreach (var item in list?.Items() ?? [])
        {
            var isDeclared = item.IsExpression() && item.Text()!.Contains('[')
                ? DeclareArray(item, kind, list!)
                : item.Identifier() is { } name && Declare(name, kind, list!);
            own.IsIncomplete |= !isDeclared;
        }
    }

    /// <param name="place">Where a clash of names is reported.</param>
    public bool Declare(string name, DecisionKind kind, Node place)
    {
        Claim(name, new Symbol.Value(Add(name, kind)), kind, place);
        return true;
    }

    private bool DeclareArray(Node item, DecisionKind kind, Node place)
    {
        var sizes = new List<double>();
        var name = reader.Read(item, "a name", (parser, binder) => ReadSizes(parser.ParseExpression(), binder, sizes));
        if (name is null
            || !Names.CheckIdentifier(name, item)
            || !reader.AdmitsArray(item, sizes.Aggregate((product, size) => product * size)))
        {
            return false;
        }

        reader.Spend(item, sizes.Aggregate((double)sizes.Count, (product, size) => product * size));
        var layout = Arrays[name] = ArrayLayout.Rectangular(0, [.. sizes.Select(size => (int)size)]);
        Formula[] entries = [.. layout.Names(name).Select(entry => Add(entry, kind))];
        Claim(name, new Symbol.Array(name, layout, position => entries[position]), kind, place);
        return true;
    }

    private static string ReadSizes(Syntax syntax, Binder binder, List<double> sizes)
    {
        for (; syntax is Syntax.Indexed(var target, var index); syntax = target)
        {
            var size = binder.WholeNumber(index, "A size");
            sizes.Insert(0, size >= 1 ? size : throw binder.Fault(index, $"A size is 1 or more, and this is {size}."));
        }

        return syntax is Syntax.Name name && sizes.Count > 0
            ? name.Text
            : throw binder.Fault(syntax, "Expected a name and its sizes, such as 'x[5]' or 'ship[m, n]'.");
    }

    private Formula.Decision Add(string name, DecisionKind kind)
    {
        var names = byKind[(int)kind];
        var decision = new Formula.Decision(own.Index, kind, names.Count);
        names.Add(name);
        Singles.TryAdd(name, decision);
        return decision;
    }

    private void Claim(string name, Symbol symbol, DecisionKind kind, Node place)
    {
        var what = kind.ToString().ToLowerInvariant();
        if (!own.TryDeclare(name, symbol, what))
        {
            place.Fail($"'{name}' is declared twice: it is already a {own.KindOf(name)} of this player.");
        }
        else if (reader.Scope.Symbols.Names.KindOf(name) == "parameter")
        {
            place.Fail($"'{name}' is both a parameter and a {what} of this player. Rename one.");
        }
    }
}
