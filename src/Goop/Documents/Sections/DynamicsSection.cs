using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>A player's <c>dynamics</c>: first the names it declares, then its rules, which may mention more.</summary>
/// <param name="Declared">The model; a custom one is still without its rules.</param>
/// <param name="Rules">The <c>next</c> or <c>derivatives</c> of a custom model.</param>
internal sealed record DynamicsSection(Dynamics Declared, Node? Rules = null)
{
    public static readonly string[] FieldNames =
        ["model", "wheelbase", .. CustomFieldNames, "substeps", "integrator"];

    private static string[] CustomFieldNames => ["states", "controls", "derivatives", "next"];

    /// <summary>Null when the model's names could not be read.</summary>
    public static DynamicsSection? Declare(Node node, PlayerSymbols player, GameLimits limits)
    {
        if (!node.IsObject)
        {
            return BuiltIn(node, player, wheelbase: null);
        }

        var fields = Fields.Of(node, "a model", FieldNames)!;
        return Declare(node, fields, player)?.Integrated(fields, limits);
    }

    /// <summary>The model with its rules.</summary>
    public Dynamics Define(FormulaReader reader)
    {
        if (Rules is null)
        {
            return Declared;
        }

        var own = reader with { Scope = reader.Scope with { HasClock = Declared.IsContinuous }, IsDynamics = true };
        var rules = Rules.EntryForEachState(Declared.States).Select(rule => own.ReadExpression(rule, Pressure.None));
        return Declared with { Rules = [.. rules.OfType<Formula>()] };
    }

    /// <summary>
    /// Gives each model with derivatives the partners whose states it reads, directly or through others, and the
    /// most substeps among them. An explicit method cannot take a stiff model along.
    /// </summary>
    public static List<Player> Coupled(List<Player> players)
    {
        var reads = players.ConvertAll(player => (player.Dynamics.Rates ?? []).Parts(Traits.State)
            .OfType<Formula.Decision>().Select(state => state.Player).Distinct().Order().ToList());
        return [.. players.Select((player, index) => player with { Dynamics = Coupled(player.Dynamics, index) })];

        Dynamics Coupled(Dynamics own, int index)
        {
            List<int> group = [index];
            for (var i = 0; i < group.Count && own.IsContinuous; i++)
            {
                group.AddRange([.. reads[group[i]].Except(group).Where(other =>
                    players[other].Dynamics is { Rates: not null } model && (own.IsImplicit || !model.IsImplicit))]);
            }

            var substeps = group.Max(member => players[member].Dynamics.Substeps);
            return own with { Partners = group[1..], Substeps = substeps };
        }
    }

    private static DynamicsSection? Declare(Node node, Fields fields, PlayerSymbols player)
    {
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

    private DynamicsSection Integrated(Fields fields, GameLimits limits)
    {
        if ((fields["substeps"] ?? fields["integrator"]) is not { } setting)
        {
            return this;
        }

        if (!Declared.IsContinuous && Declared.ExactRates is null)
        {
            setting.Fail("Only 'derivatives' are integrated. A model with 'next' takes each step as it is written.");
            return this;
        }

        var model = Declared with
        {
            Rules = Declared.Rates!,
            IsContinuous = true,
            Integrator = fields["integrator"]?.Choice<Integrator>("integrator") ?? Integrator.Rk4,
            Substeps = fields["substeps"]?.CountUpTo(nameof(limits.Substeps), limits.Substeps, "substeps") ?? 1,
        };
        return this with { Declared = model };
    }

    private static DynamicsSection? BuiltIn(Node name, PlayerSymbols player, Node? wheelbase)
    {
        if (name.Choice("model", BuiltInDynamics.Names) is not { } model)
        {
            return null;
        }

        if (model != BuiltInDynamics.Bicycle)
        {
            wheelbase?.Fail($"Only the bicycle has a wheelbase, and this model is '{model}'.");
        }

        var length = wheelbase?.Positive() ?? BuiltInDynamics.DefaultWheelbase;
        return new(BuiltInDynamics.Create(model, player.Index, length, player.OwnTimeStep));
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
