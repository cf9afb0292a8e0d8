using System.Numerics;

namespace Goop.Numerics.Complementarity;

/// <summary>
/// What a step should lower: the payoffs' loss, the slacks' logarithms, the proximal term and the stretches.
/// </summary>
internal sealed class BarrierCost(BarrierProblem problem, Evaluator evaluator, Residuals residuals)
{
    private readonly NashProblem structure = problem.Structure;

    // With no potential, the loss is summed along the path that the point has taken.
    private double loss;
    private double trialLoss;

    /// <summary>A change in cost that rounding explains.</summary>
    public double Noise { get; private set; }

    public void Reset() => loss = 0;

    /// <summary>The cost at the evaluator's point, and its derivative along a step.</summary>
    public (double Cost, double Slope) Depart(Iterate point, Iterate step)
    {
        loss = problem.HasPotential ? Potential(point) : loss;
        Noise = 1e-14 + (1e-15 * Math.Abs(loss));
        foreach (var f in problem.Payoffs)
        {
            Noise += 10 * Math.Abs(problem.Data.Weights[f]) * residuals.Noise(f);
        }

        return (loss + Penalties(point), LossSlope(step, evaluator.Slopes) + PenaltySlope(point, step));
    }

    /// <summary>
    /// The cost at the evaluator's point, reached by a step. With no potential, the loss on the way is what the agents
    /// lose by their own parts of the step, by the trapezium rule.
    /// </summary>
    /// <param name="slopesBefore">The Jacobian where the step began.</param>
    public double Arrive(Iterate trial, Iterate step, double length, double[] slopesBefore)
    {
        trialLoss = Potential(trial);
        if (!problem.HasPotential && double.IsFinite(trialLoss))
        {
            problem.EvaluateSlopes(evaluator);
            trialLoss = loss + (0.5 * length * (LossSlope(step, slopesBefore) + LossSlope(step, evaluator.Slopes)));
        }

        return trialLoss + Penalties(trial);
    }

    /// <summary>The last arrival is the next departure.</summary>
    public void Accept() => loss = trialLoss;

    private double Potential(Iterate point) => -problem.Payoff(evaluator.Values) - problem.LinearChange(point.X);

    private double LossSlope(Iterate step, double[] slopes)
    {
        var (columns, moves, slope) = (structure.Columns, step.X, -problem.LinearChange(step.X));
        foreach (var f in problem.Payoffs)
        {
            var change = 0.0;
            for (int p = structure.Starts[f], end = structure.OwnEnds[f]; p < end; p++)
            {
                change += slopes[p] * moves[columns[p]];
            }

            slope -= problem.Data.Weights[f] * change;
        }

        return slope;
    }

    private double Penalties(Iterate point)
    {
        var x = Lanes.Of(point.X);
        var anchor = Lanes.Of(problem.Anchor);
        var metric = Lanes.Of(problem.Metric);
        var distance = Vector<double>.Zero;
        for (var i = 0; i < x.Length; i++)
        {
            var move = x[i] - anchor[i];
            distance += metric[i] * move * move;
        }

        var stretches = Lanes.Of(point.Stretches);
        var springs = Lanes.Of(problem.Springs);
        var energy = problem.ProximalStiffness * distance;
        for (var i = 0; i < stretches.Length; i++)
        {
            energy += springs[i] * stretches[i] * stretches[i];
        }

        return (0.5 * Vector.Sum(energy)) - (problem.Barrier * Logarithms(point));
    }

    /// <summary>One logarithm of a product serves many slacks.</summary>
    private double Logarithms(Iterate point)
    {
        var slacks = Lanes.Of(point.Slacks);
        var scales = Lanes.Of(problem.RowScales);
        var isInequality = Lanes.Of(problem.IsInequality);
        var (least, most) = (new Vector<double>(1e-200), new Vector<double>(1e200));
        var (logarithms, product) = (Vector<double>.Zero, Vector<double>.One);
        for (var i = 0; i < slacks.Length; i++)
        {
            product *= (slacks[i] * scales[i]) + (Vector<double>.One - isInequality[i]);
            if (Vector.LessThanAny(product, least) || Vector.GreaterThanAny(product, most))
            {
                logarithms += Vector.Log(product);
                product = Vector<double>.One;
            }
        }

        return Vector.Sum(logarithms + Vector.Log(product));
    }

    private double PenaltySlope(Iterate point, Iterate step)
    {
        var x = Lanes.Of(point.X);
        var moves = Lanes.Of(step.X);
        var anchor = Lanes.Of(problem.Anchor);
        var metric = Lanes.Of(problem.Metric);
        var slope = Vector<double>.Zero;
        for (var i = 0; i < x.Length; i++)
        {
            slope += metric[i] * (x[i] - anchor[i]) * moves[i];
        }

        slope *= problem.ProximalStiffness;
        var slacks = Lanes.Of(point.Slacks);
        var slackChanges = Lanes.Of(step.Slacks);
        var stretches = Lanes.Of(point.Stretches);
        var stretchChanges = Lanes.Of(step.Stretches);
        var springs = Lanes.Of(problem.Springs);
        var barrier = problem.Barrier;
        for (var i = 0; i < slacks.Length; i++)
        {
            var growth = Lanes.Where(slacks[i], slackChanges[i] / slacks[i]);
            slope += (springs[i] * stretches[i] * stretchChanges[i]) - (barrier * growth);
        }

        return Vector.Sum(slope);
    }
}
