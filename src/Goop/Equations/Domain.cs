using Goop.Numerics.Expressions;

namespace Goop.Equations;

/// <summary>Where a game's logarithms, roots and fractional powers are defined.</summary>
internal sealed class Domain
{
    private const int MaxSweeps = 80;

    private readonly Partial[][] gradients;
    private readonly HashSet<int> inputs;

    // Each guard's value, then its slopes.
    private readonly Readout readout;

    public Domain(GameModel model)
    {
        gradients = [.. model.Guards.Select(model.Differentiator.Gradient)];
        inputs = [.. gradients.SelectMany(gradient => gradient, (_, partial) => partial.Input)];
        readout = new(model.Graph, model.Guards.Zip(gradients)
            .SelectMany(guard => guard.Second.Select(partial => partial.Slope).Prepend(guard.First)));
    }

    public bool DependsOn(int input) => inputs.Contains(input);

    /// <summary>Moves a point along the gradient of each argument that is not positive, until all are.</summary>
    /// <param name="units">By input.</param>
    public void MoveInside(double[] point, double[] units)
    {
        for (var sweep = 0; sweep < MaxSweeps && gradients.Length > 0; sweep++)
        {
            if (!TryMove(point, units, margin: 0.1 * Math.Pow(0.7, sweep)))
            {
                return;
            }
        }
    }

    /// <param name="margin">
    /// How far past the edge to aim. It shrinks, so that a narrow domain is not missed for ever.
    /// </param>
    private bool TryMove(double[] point, double[] units, double margin)
    {
        var numbers = readout.At(point);
        var moved = new HashSet<int>();
        var next = 0;
        foreach (var gradient in gradients)
        {
            var (value, first) = (numbers[next], next + 1);
            next += 1 + gradient.Length;

            // A guard whose variables have just moved waits for the next sweep.
            if (!(value <= 0) || gradient.Any(partial => moved.Contains(partial.Input)))
            {
                continue;
            }

            var norm = gradient.Select((partial, i) => Math.Pow(numbers[first + i] * units[partial.Input], 2)).Sum();
            var length = ((margin * Math.Sqrt(norm)) - ((1 + margin) * value)) / norm;
            for (var i = 0; i < gradient.Length && double.IsFinite(length); i++)
            {
                var input = gradient[i].Input;
                point[input] += length * numbers[first + i] * units[input] * units[input];
                moved.Add(input);
            }
        }

        return moved.Count > 0;
    }
}
