using Goop.Results;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;

namespace Goop.Experiments.Fits;

/// <summary>Finds the best parameters under one order of preferences, and how well they are determined.</summary>
internal sealed class ParameterSearch(Fit fit, Trials trials)
{
    public FitRow Run(FitOrder order)
    {
        var minima = Starts().Select(Descend).ToList();
        if (minima.Count == 0)
        {
            var failure = trials.FirstFailure;
            return new(failure is null ? order : order with { Status = failure.Status, Message = failure.Message }, []);
        }

        // A range can have a flat end, where a wish is out of reach or free. Only a look there shows it.
        var best = minima.MinBy(minimum => minimum.Trial.Squares);
        if (Ends(best.Trial).MinBy(end => end.Squares) is { } end && end.Squares < best.Trial.Squares)
        {
            best = Descend(end);
        }

        return Describe(order, best.Trial, best.HasConverged);
    }

    private static PlayerResult WithoutMultipliers(PlayerResult player) => player with
    {
        Preferences = [.. player.Preferences.Select(preference => preference with { Multipliers = null })],
    };

    private (Trial Trial, bool HasConverged) Descend(Trial start) =>
        LevenbergMarquardt.Minimize(start, trials.From, fit.Resolution);

    /// <summary>At each position, the nearer of the equilibria that the guess and the observations lead to.</summary>
    private IEnumerable<Trial> Starts() => Positions()
        .Select(position => new[] { trials.FromGuess(position), trials.FromObservations(position) }
            .OfType<Trial>()
            .MinBy(trial => trial.Squares))
        .OfType<Trial>();

    /// <summary>The game's own values, and then a Latin hypercube.</summary>
    private IEnumerable<Vector<double>> Positions()
    {
        yield return CreateVector.DenseOfEnumerable(trials.Free
            .Select(free => (free.Factor.Default - free.Range.Low) / (free.Range.High - free.Range.Low))
            .Select(share => Math.Clamp(share, 0, 1)));
        var count = trials.Free.Count == 0 ? 0 : fit.Starts - 1;
        var random = new MersenneTwister(fit.Game.Options.Seed, threadSafe: false);
        var cells = trials.Free.Select(_ => Combinatorics.GeneratePermutation(count, random)).ToList();
        for (var start = 0; start < count; start++)
        {
            yield return CreateVector.DenseOfEnumerable(cells.Select(own => (own[start] + 0.5) / count));
        }
    }

    private IEnumerable<Trial> Ends(Trial near) => (
        from parameter in Enumerable.Range(0, trials.Free.Count)
        from end in (double[])[0, 1]
        let position = near.Position.MapIndexed((j, share) => j == parameter ? end : share, Zeros.Include)
        select trials.From(position, near)).OfType<Trial>();

    private FitRow Describe(FitOrder order, Trial best, bool hasConverged)
    {
        var confidence = new Confidence(fit, best.Squares);
        var errors = new Dictionary<string, double>();
        var (undetermined, warnings) = (new List<string>(), new List<string>());
        foreach (var (j, (factor, range)) in trials.Free.Index())
        {
            var effect = Confidence.OwnEffect(best.Jacobian, j, fit.Resolution);
            var distances = trials.History.Where(other => confidence.Allows(other.Squares))
                .Select(other => Math.Abs(other.Position[j] - best.Position[j]));
            if (!confidence.Determines(effect, distances.Max()))
            {
                undetermined.Add(factor.Name);
                continue;
            }

            if (confidence.KnowsNoise)
            {
                errors[factor.Name] = confidence.StandardError(effect) * (range.High - range.Low);
            }

            if (best.Position[j] is 0 or 1)
            {
                warnings.Add($"'{factor.Name}' is at an end of its range. A wider range may fit better.");
            }
        }

        if (!hasConverged)
        {
            warnings.Add("The search ran out of steps before the parameters settled. Narrow their ranges.");
        }

        var fitted = order with
        {
            Parameters = trials.ValuesAt(best.Position).ToDictionary(entry => entry.Factor.Name, entry => entry.Value),
            Misfit = Math.Sqrt(best.Squares / fit.Observed.Length),
            Status = best.Result.Status,
            Undetermined = undetermined,
            StandardErrors = errors,
        };
        return new(fitted, [.. best.Result.Players.Select(WithoutMultipliers)])
        {
            Outputs = best.Result.Outputs,
            Warnings = [.. warnings, .. best.Result.Warnings],
        };
    }
}
