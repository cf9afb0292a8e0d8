using System.Collections.Immutable;
using System.Globalization;

namespace Goop.Building;

/// <summary>
/// A formula in the decisions and parameters of a <see cref="GameBuilder"/>. Comparing two gives a
/// <see cref="Relation"/>. <see cref="Functions"/> has the rest of the language.
/// </summary>
public class Expression
{
    // Text, and the symbols between it, which are spelt by who reads them. Being flat, a long sum needs no recursion.
    private readonly ImmutableArray<object> parts;
    private readonly Precedence precedence;

    private protected Expression()
    {
        parts = [this];
        precedence = Precedence.Atom;
    }

    private Expression(Precedence precedence, ImmutableArray<object> parts)
    {
        this.parts = parts;
        this.precedence = precedence;
    }

    private enum Precedence { Sum, Product, Power, Atom }

    /// <summary>A number, which must be finite.</summary>
    public static implicit operator Expression(double number) => new(
        double.IsNegative(number) ? Precedence.Sum : Precedence.Atom,
        [Finite(number).ToString("R", CultureInfo.InvariantCulture)]);

    /// <summary>The sum.</summary>
    public static Expression operator +(Expression left, Expression right) =>
        new(Precedence.Sum, [.. left.parts, " + ", .. right.Within(Precedence.Product)]);

    /// <summary>The difference.</summary>
    public static Expression operator -(Expression left, Expression right) =>
        new(Precedence.Sum, [.. left.parts, " - ", .. right.Within(Precedence.Product)]);

    /// <summary>The negation.</summary>
    public static Expression operator -(Expression operand) =>
        new(Precedence.Sum, ["-", .. operand.Within(Precedence.Product)]);

    /// <summary>The product.</summary>
    public static Expression operator *(Expression left, Expression right) =>
        new(Precedence.Product, [.. left.Within(Precedence.Product), "*", .. right.Within(Precedence.Power)]);

    /// <summary>The quotient.</summary>
    public static Expression operator /(Expression left, Expression right) =>
        new(Precedence.Product, [.. left.Within(Precedence.Product), "/", .. right.Within(Precedence.Power)]);

    /// <summary>The relation "at most".</summary>
    public static Relation operator <=(Expression left, Expression right) => new("<=", left, right);

    /// <summary>The relation "at least".</summary>
    public static Relation operator >=(Expression left, Expression right) => new(">=", left, right);

    /// <summary>A formula as a document would hold it, such as <c>sum(p.q for p in others)</c>.</summary>
    public static Expression FromText(string text) => new(Precedence.Sum, [text]);

    /// <summary>The relation "equal to". <c>==</c> keeps its meaning in C#.</summary>
    public Relation EqualTo(Expression other) => new("==", this, other);

    /// <summary>The two relations <c>lower &lt;= this &lt;= upper</c>.</summary>
    public Relation Between(Expression lower, Expression upper) => new("<=", lower, this, upper);

    /// <summary>This to a power. C#'s <c>^</c> binds less tightly than <c>+</c>, so it is not offered.</summary>
    public Expression Pow(Expression exponent) =>
        new(Precedence.Power, [.. Within(Precedence.Atom), "^", .. exponent.Within(Precedence.Atom)]);

    /// <summary>The formula as a shared constraint would spell it.</summary>
    public override string ToString() => Write(symbol => symbol.FullName);

    internal static double Finite(double number) => double.IsFinite(number)
        ? number
        : throw new ArgumentException($"Every number in a game must be finite, and this is {number}.");

    internal static Expression Call(string function, params IEnumerable<Expression> arguments) => new(
        Precedence.Atom,
        [$"{function}(", .. arguments.SelectMany(argument => argument.parts.Prepend(", ")).Skip(1), ")"]);

    internal static Expression Sum(IEnumerable<Expression> terms) => new(
        Precedence.Sum,
        [.. terms.SelectMany(term => term.Within(Precedence.Product).Prepend(" + ")).Skip(1).DefaultIfEmpty("0")]);

    internal string Write(Func<Symbol, string> spell) =>
        string.Concat(parts.Select(part => part is Symbol symbol ? spell(symbol) : (string)part));

    private ImmutableArray<object> Within(Precedence least) => precedence >= least ? parts : ["(", .. parts, ")"];
}
