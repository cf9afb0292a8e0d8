using System.Runtime.CompilerServices;
using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>Reads the expressions and relations of one scope from their nodes, and checks them.</summary>
internal sealed record FormulaReader(Scope Scope, Timeline Timeline, Exactness Exactness, GameLimits Limits)
{
    // Shared by the readers of all scopes, which are copies of one another.
    private readonly StrongBox<int> formulaCount = new();

    /// <summary>Null after a fault.</summary>
    public Formula? ReadExpression(Node node, Pressure pressure) => Read(node, "an expression", parser =>
    {
        var formula = parser.ParseExpression();
        Check(parser, formula, pressure);
        return formula;
    });

    /// <summary>The relations of one string or a list of them, without those that have a fault.</summary>
    public List<Relation> ReadRelations(Node node) =>
        [.. node.Items().SelectMany(item => Read(item, "a relation, such as \"x <= 1\"", ParseRelations) ?? [])];

    /// <summary>A formula at some steps; one that cannot change over time is evaluated once.</summary>
    public Term TermOf(Formula formula, IReadOnlyList<int>? steps) =>
        new(formula, formula.Parts().Any(ChangesOverTime) ? steps ?? Timeline.All : Timeline.Once);

    private bool ChangesOverTime(Formula part) => part switch
    {
        Formula.Decision decision => decision.Kind != DecisionKind.Variable,
        Formula.Parameter parameter => Scope.Symbols.Parameters.GetAt(parameter.Index).Value.IsPerStep,
        _ => part is Formula.Time,
    };

    private List<Relation> ParseRelations(Parser parser)
    {
        var relations = parser.ParseRelations();
        foreach (var relation in relations)
        {
            Check(parser, relation.Margin, relation.IsEquality ? Pressure.Exact : Pressure.Up);
        }

        return relations;
    }

    private void Check(Parser parser, Formula formula, Pressure pressure)
    {
        formulaCount.Value++;

        // The sign of an unknown name is unknown too, and a second fault for that would only mislead.
        if (Exactness.Check(formula, pressure) is { } flaw
            && !formula.Parts().Any(part => ReferenceEquals(part, Scope.Unresolved)))
        {
            throw new ExpressionException(parser.OffsetOf(flaw.Part), flaw.Message);
        }
    }

    private T? Read<T>(Node node, string expected, Func<Parser, T> parse)
        where T : class
    {
        if (node.Text(expected) is not { } text
            || !node.IsWithin(nameof(Limits.ExpressionLength), Limits.ExpressionLength, text.Length, "characters"))
        {
            return null;
        }

        // Unknowns are counted at the end, and a few megabytes of tiny relations would fill the memory before that.
        if (formulaCount.Value > Limits.Unknowns)
        {
            throw node.Stop($"This has more relations and terms than the limit (Unknowns) of {Limits.Unknowns:N0}.");
        }

        void Report(int offset, string message) => node.Fail($"Column {offset + 1}: {message}");
        try
        {
            return parse(new Parser(text, Scope, Limits.ExpressionDepth, Report));
        }
        catch (ExpressionException fault)
        {
            Report(fault.Offset, fault.Message);
            return null;
        }
    }
}
