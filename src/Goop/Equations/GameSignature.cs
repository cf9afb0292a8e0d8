using System.Runtime.InteropServices;
using Goop.Games;

namespace Goop.Equations;

/// <summary>
/// The structure of a game: all that its equations depend on, and nothing else. Names, initial states, parameters
/// and even the numbers written in formulas are data, so games that differ only in those compile once.
/// </summary>
internal sealed class GameSignature : IEquatable<GameSignature>
{
    private readonly List<long> tokens = [];
    private readonly Dictionary<double, int> literalIndices = [];
    private readonly int hash;

    public GameSignature(Game game)
    {
        Write(game.Horizon, game.Parameters.Count, game.Players.Count);
        tokens.AddRange(game.Parameters.Select(parameter => parameter.IsPerStep ? 1L : 0));
        foreach (var player in game.Players)
        {
            var dynamics = player.Dynamics;
            Write(dynamics.States.Count, dynamics.Controls.Count, player.Variables.Count);
            Write(dynamics.IsContinuous ? 1 : 0);
            Write(dynamics.Rules, inExponent: false);
            Write(player.Constraints);
            Write(player.Preferences.Count);
            foreach (var preference in player.Preferences)
            {
                Write(preference.IsMaximized ? 1 : 0, preference.Terms.Count);
                foreach (var term in preference.Terms)
                {
                    Write(term);
                }
            }
        }

        Write(game.SharedConstraints);
        var hashCode = default(HashCode);
        hashCode.AddBytes(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(tokens)));
        hash = hashCode.ToHashCode();
    }

    /// <summary>The distinct numbers that are data, in the order in which they first appear.</summary>
    public List<double> Literals { get; } = [];

    /// <summary>Exponents, 0 and 1 shape the derivatives, so they are structure.</summary>
    public static bool IsStructural(double number, bool inExponent) => inExponent || number is 0 or 1;

    public int LiteralIndex(double number) => literalIndices[number];

    public bool Equals(GameSignature? other) =>
        other is not null && CollectionsMarshal.AsSpan(tokens).SequenceEqual(CollectionsMarshal.AsSpan(other.tokens));

    public override bool Equals(object? obj) => Equals(obj as GameSignature);

    public override int GetHashCode() => hash;

    private void Write(params ReadOnlySpan<long> values) => tokens.AddRange(values);

    private void Write(IReadOnlyList<Constraint> constraints)
    {
        Write(constraints.Count);
        foreach (var constraint in constraints)
        {
            Write(constraint.IsEquality ? 1 : 0);
            Write(constraint.Term);
        }
    }

    private void Write(Term term)
    {
        // Steps come in runs, usually one.
        var steps = term.Steps;
        for (var i = 0; i < steps.Count; i++)
        {
            if (i == 0 || steps[i] != steps[i - 1] + 1)
            {
                Write(i, steps[i]);
            }
        }

        Write(-1, steps.Count);
        Write(term.Formula, inExponent: false);
    }

    private void Write(IReadOnlyList<Formula> formulas, bool inExponent)
    {
        Write(formulas.Count);
        for (var i = 0; i < formulas.Count; i++)
        {
            Write(formulas[i], inExponent);
        }
    }

    private void Write(Formula formula, bool inExponent)
    {
        switch (formula)
        {
            case Formula.Number(var number) when IsStructural(number, inExponent):
                Write(1, BitConverter.DoubleToInt64Bits(number));
                break;
            case Formula.Number(var number):
                if (literalIndices.TryAdd(number, Literals.Count))
                {
                    Literals.Add(number);
                }

                Write(2, literalIndices[number]);
                break;
            case Formula.Decision(var player, var kind, var index):
                Write(3, player, (long)kind, index);
                break;
            case Formula.Parameter(var index):
                Write(4, index);
                break;
            case Formula.Time or Formula.TimeStep:
                Write(formula is Formula.Time ? 5 : 6);
                break;
            case Formula.Negation(var operand):
                Write(7);
                Write(operand, inExponent);
                break;
            case Formula.Sum(var terms):
                Write(8);
                Write(terms, inExponent);
                break;
            case Formula.Product(var factors, var divisors):
                Write(9);
                Write(factors, inExponent);
                Write(divisors, inExponent);
                break;
            case Formula.Power(var root, var exponent):
                Write(10);
                Write(root, inExponent);
                Write(exponent, inExponent: true);
                break;
            case Formula.Call(var function, var argument):
                Write(11, (long)function);
                Write(argument, inExponent);
                break;
            case Formula.Extremum(var isMax, var arguments):
                Write(isMax ? 12 : 13);
                Write(arguments, inExponent);
                break;
        }
    }
}
