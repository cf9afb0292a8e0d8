using Goop.Games;
using Goop.Numerics.Expressions;

namespace Goop.Equations;

/// <summary>The derivatives of one player's states and its partners', compiled for integration in numbers.</summary>
internal sealed class RateFunction
{
    /// <param name="given">The expression of a formula at a step.</param>
    public RateFunction(
        StepBuilder step,
        ExpressionGraph graph,
        Differentiator differentiator,
        int horizon,
        Func<Formula, int, Expression> given)
    {
        Dynamics = (step.Dynamics.Integrator, step.Dynamics.Substeps);
        States = [.. step.Integrated.Keys];
        Expression[] states = [.. States.Select((_, i) => graph.Subroutines.Placeholder(i, varies: true))];
        var remainder = graph.Subroutines.Placeholder(states.Length, varies: false);
        var arguments = new StepArguments(graph, first: states.Length + 1);
        step.Length(arguments.Given);
        var rates = step.Rates(states, remainder, arguments.Given);
        var jacobian = rates.SelectMany((rate, row) => differentiator.Gradient(rate)
                .Select(partial => (Row: row, Column: graph.Subroutines.PositionOf(partial.Input), partial.Slope)))
            .Where(entry => entry.Column < states.Length)
            .ToList();
        Entries = [.. jacobian.Select(entry => (entry.Row, entry.Column))];
        Tape = TapeCompiler.Compile(
            graph,
            [.. states, remainder, .. arguments.Placeholders.Values],
            rates,
            [.. jacobian.Select(entry => entry.Slope)]);
        GivenCount = arguments.Placeholders.Count;
        Givens = new(graph, Enumerable.Range(1, horizon)
            .SelectMany(at => arguments.Placeholders.Keys.Select(formula => given(formula, at))));
    }

    /// <summary>How the game integrates them.</summary>
    public (Integrator Integrator, int Substeps) Dynamics { get; }

    public Formula.Decision[] States { get; }

    /// <summary>
    /// From the states, the share of the step that remains and what the step is given, it gives the rates and then
    /// the entries of their Jacobian.
    /// </summary>
    public Tape Tape { get; }

    public (int Row, int Column)[] Entries { get; }

    /// <summary>What each step in turn is given, its length first.</summary>
    public Readout Givens { get; }

    public int GivenCount { get; }

    /// <summary>Its states in a point, at a step.</summary>
    public double[] Read(GameInputs inputs, double[] point, int step)
    {
        var values = new double[States.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = point[inputs.Players[States[i].Player].States[States[i].Index][step].InputIndex];
        }

        return values;
    }
}
