using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>A player's <c>dynamics</c>: first the names it declares, then its rules, which may mention more.</summary>
/// <param name="Declared">The model; a custom one is still without its rules.</param>
/// <param name="Rules">The <c>next</c> or <c>derivatives</c> of a custom model.</param>
internal sealed record DynamicsSection(Dynamics Declared, Node? Rules = null)
{
    public static readonly string[] FieldNames = ["model", "wheelbase", .. CustomFieldNames];

    private static string[] CustomFieldNames => ["states", "controls", "derivatives", "next"];

    /// <summary>Null when the model's names could not be read.</summary>
    public static DynamicsSection? Declare(Node node, int player)
    {
        if (!node.IsObject)
        {
            return BuiltIn(node, player, wheelbase: null);
        }

        var fields = Fields.Of(node, "a model", FieldNames)!;
        if (fields["model"] is not { } model)
        {
            fields["wheelbase"]?.Fail("Only the bicycle has a wheelbase: add \"model\": \"bicycle\".");
            return Custom(node, fields);
        }

        foreach (var name in CustomFieldNames)
        {
            fields[name]?.Fail($"A built-in model has its own '{name}'. Leave out either this or 'model'.");
        }

        return BuiltIn(model, player, fields["wheelbase"]);
    }

    /// <summary>The model with its rules.</summary>
    public Dynamics Define(FormulaReader reader)
    {
        if (Rules is null)
        {
            return Declared;
        }

        var own = reader with { Scope = reader.Scope with { IsDynamics = true } };
        var rules = Rules.EntryForEachState(Declared.States).Select(rule => own.ReadExpression(rule, Pressure.Exact));
        return Declared with { Rules = [.. rules.OfType<Formula>()] };
    }

    private static DynamicsSection? BuiltIn(Node name, int player, Node? wheelbase)
    {
        if (name.Choice("model", BuiltInDynamics.Names) is not { } model)
        {
            return null;
        }

        if (model != BuiltInDynamics.Bicycle)
        {
            wheelbase?.Fail($"Only the bicycle has a wheelbase, and this model is '{model}'.");
        }

        return new(BuiltInDynamics.Create(model, player, wheelbase?.Positive() ?? BuiltInDynamics.DefaultWheelbase));
    }

    private static DynamicsSection? Custom(Node node, Fields fields)
    {
        var (states, controls) = (fields["states"].Identifiers(), fields["controls"].Identifiers());
        if (states is null || controls is null)
        {
            return null;
        }

        var (derivatives, next) = (fields["derivatives"], fields["next"]);
        if (states.Count == 0 && (controls.Count == 0 || (derivatives ?? next) is not null))
        {
            fields.Required("states", "Give a built-in 'model', or the 'states' and 'controls' of your own.");
            return null;
        }

        if (states.Count > 0 && (derivatives is null) == (next is null))
        {
            node.Fail("A custom model has exactly one of 'derivatives' and 'next', with an expression for each state.");
        }

        return new(new Dynamics(states, controls, [], IsContinuous: derivatives is not null), derivatives ?? next);
    }
}
