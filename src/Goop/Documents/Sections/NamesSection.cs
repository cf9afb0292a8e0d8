using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>Reads the <c>parameters</c>, <c>data</c> and <c>define</c> of a game or of a player.</summary>
internal sealed class NamesSection
{
    private readonly FormulaReader reader;
    private readonly Symbols symbols;
    private readonly List<Symbol.Deferred> parameters = [];
    private readonly List<Symbol.Deferred> definitions = [];

    private NamesSection(FormulaReader reader) => (this.reader, symbols) = (reader, reader.Scope.Symbols);

    /// <summary>The first pass: declares the names. Expressions wait until they are needed.</summary>
    public static NamesSection Declare(Fields fields, FormulaReader reader)
    {
        var section = new NamesSection(reader);
        section.DeclareEach(fields["parameters"], "parameter", "numbers", section.DeclareParameter);
        section.DeclareEach(fields["define"], "definition", "expressions", section.DeclareDefinition);
        section.DeclareEach(fields["data"], "list of data", "lists", section.DeclareData);
        return section;
    }

    /// <summary>The second pass: reads what nothing has needed yet, and gives the definitions.</summary>
    public List<Formula.Definition> Define()
    {
        parameters.ForEach(parameter => parameter.Resolve(symbols.Pending, offset: 0));
        return [.. definitions.Select(name => name.Resolve(symbols.Pending, 0).Formula).OfType<Formula.Definition>()];
    }

    private void DeclareEach(Node? node, string what, string values, Func<string, Node, Symbol> symbolOf)
    {
        var names = reader.Scope.Owner ?? symbols.Names;
        foreach (var (name, entry) in node?.Entries($"an object of names and {values}") ?? [])
        {
            if (Names.CheckIdentifier(name, entry) && !names.TryDeclare(name, symbolOf(name, entry), what))
            {
                entry.Fail($"'{name}' is declared twice: it is already a {names.KindOf(name)}.");
            }
        }
    }

    private string Qualified(string name) => reader.Scope.Owner is { } owner ? $"{owner.Name}.{name}" : name;

    private Symbol DeclareParameter(string name, Node entry)
    {
        if (!entry.Items().Any(item => item.IsExpression()))
        {
            return new Symbol.Value(ReadSeries(name, entry));
        }

        parameters.Add(
            new(Qualified(name), () => entry.Count == 1 ? ReadDerived(name, entry) : ReadSeries(name, entry)));
        return parameters[^1];
    }

    // A wrong value still declares its name, so that each use of it is not a further fault.
    private Formula.Parameter ReadSeries(string name, Node entry) =>
        Add(name, reader.Timeline.ReadSeries(entry, slides: true, reader) ?? [1]);

    /// <summary>One that mentions other parameters stays an expression, and so follows them through a study.</summary>
    private Formula ReadDerived(string name, Node entry)
    {
        var formula = reader.ReadExpression(entry, Pressure.None) ?? Symbol.Unresolved.Formula;
        if (formula.Has(Traits.Decision))
        {
            if (!formula.Has(Traits.Unresolved))
            {
                entry.Fail("A parameter cannot depend on a decision. Put this under 'define'.");
            }

            return Symbol.Unresolved.Formula;
        }

        if (formula.Traits != Traits.None)
        {
            symbols.DerivedParameters.Add(Qualified(name));
            return new Formula.Definition(name, formula);
        }

        var value = symbols.Constants.Of(formula);
        if (!double.IsFinite(value))
        {
            entry.Fail("This has no finite value.");
        }

        return Add(name, [value]);
    }

    private Formula.Parameter Add(string name, double[] values)
    {
        symbols.Parameters.Add(new(Qualified(name), values, IsPerStep: values.Length > 1));
        return new(symbols.Parameters.Count - 1, IsPerStep: values.Length > 1);
    }

    private Symbol DeclareDefinition(string name, Node entry)
    {
        var own = reader with { Scope = reader.Scope with { HasClock = true } };
        definitions.Add(new(Qualified(name), () => own.ReadExpression(entry, Pressure.None) is { } body
            ? new Formula.Definition(name, body)
            : Symbol.Unresolved.Formula));
        return definitions[^1];
    }

    private Symbol DeclareData(string name, Node entry)
    {
        if (!entry.IsList)
        {
            return DeclareParameter(name, entry);
        }

        var values = new List<double>();
        var layout = ReadRows(entry, values);
        if (DepthOf(layout) is null)
        {
            entry.Fail("Give a list of numbers, or a list of such lists. This mixes the two.");
        }

        var index = symbols.Parameters.Count;
        symbols.Parameters.Add(new(Qualified(name), values, IsPerStep: false) { Layout = layout });
        return new Symbol.Array(name, layout, position => new Formula.Entry(index, position));
    }

    private ArrayLayout ReadRows(Node list, List<double> values)
    {
        var start = values.Count;
        if (list.IsList && list.Items().Any(item => item.IsList))
        {
            List<ArrayLayout> rows = [.. list.Items().Select(row => ReadRows(row, values))];
            return new(start, values.Count - start, rows);
        }

        values.AddRange(list.Items().Select(item => reader.ReadConstant(item) ?? 1));
        return new(start, values.Count - start);
    }

    /// <summary>The number of indices that its entries take; null when they differ in that.</summary>
    private static int? DepthOf(ArrayLayout layout) => layout.Rows?.Select(DepthOf).Distinct().ToList() switch
    {
        null => 1,
        [var depth] => depth + 1,
        _ => null,
    };
}
