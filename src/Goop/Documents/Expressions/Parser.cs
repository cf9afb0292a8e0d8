using System.Globalization;
using Goop.Games;

namespace Goop.Documents.Expressions;

/// <summary>
/// Parses one expression or chain of relations by recursive descent. A fault of syntax throws; an unknown name goes
/// to <paramref name="report"/> and parsing goes on, so that every such name is found.
/// </summary>
internal sealed class Parser(string text, Scope scope, int depthLimit, Action<int, string> report)
{
    // abs(a) holds `a` twice, so each abs within another doubles the work of whoever walks the formula.
    private const int DeepestAbs = 4;

    private readonly List<Token> tokens = Lexer.Split(text);
    private readonly Dictionary<Formula, int> offsets = new(ReferenceEqualityComparer.Instance);
    private int position;
    private int depth;
    private int absDepth;

    private Token Current => tokens[position];

    /// <summary>Where a call, power or product of the parsed formula stands in the text.</summary>
    public int OffsetOf(Formula formula) => offsets.GetValueOrDefault(formula);

    public Formula ParseExpression()
    {
        var formula = ParseSum();
        return Current.Kind == TokenKind.End ? formula : throw Unexpected("an operator");
    }

    public List<Relation> ParseRelations()
    {
        var relations = new List<Relation>();
        var direction = TokenKind.Equal;
        var start = position;
        var left = ParseSum();
        while (Current is { Kind: TokenKind.AtMost or TokenKind.AtLeast or TokenKind.Equal } comparison)
        {
            var isEquality = comparison.Kind == TokenKind.Equal;
            if (!isEquality && direction != TokenKind.Equal && direction != comparison.Kind)
            {
                throw new ExpressionException(comparison.Offset, "A chain must run one way, as in 'lo <= x <= hi'.");
            }

            var next = ++position;
            var right = ParseSum();
            var margin = comparison.Kind == TokenKind.AtMost
                ? Formulas.Difference(right, left)
                : Formulas.Difference(left, right);
            relations.Add(new(TextFrom(start), margin, isEquality));
            (start, left, direction) = (next, right, isEquality ? direction : comparison.Kind);
        }

        return relations.Count > 0 && Current.Kind == TokenKind.End
            ? relations
            : throw Unexpected(relations.Count == 0 ? "<=, >= or == to make a relation" : "an operator");
    }

    private Formula ParseSum()
    {
        List<Formula> terms = [ParseProduct()];
        while (Current.Kind is TokenKind.Plus or TokenKind.Minus)
        {
            terms.Add(Take().Kind == TokenKind.Minus ? Formulas.Negate(ParseProduct()) : ParseProduct());
        }

        return terms is [var only] ? only : new Formula.Sum(terms);
    }

    private Formula ParseProduct()
    {
        var first = Current;
        List<Formula> factors = [ParseSigned()];
        List<Formula> divisors = [];
        while (Current.Kind is TokenKind.Times or TokenKind.Divide)
        {
            (Take().Kind == TokenKind.Times ? factors : divisors).Add(ParseSigned());
        }

        return factors.Count + divisors.Count == 1 ? factors[0] : At(first, new Formula.Product(factors, divisors));
    }

    private Formula ParseSigned() => Current.Kind switch
    {
        TokenKind.Minus => Formulas.Negate(Within(Take(), static parser => parser.ParseSigned())),
        TokenKind.Plus => Within(Take(), static parser => parser.ParseSigned()),
        _ => ParsePower(),
    };

    private Formula ParsePower()
    {
        var operand = ParseOperand();
        if (Current.Kind is not (TokenKind.Power or TokenKind.Superscript))
        {
            return operand;
        }

        var symbol = Take();
        var exponent = symbol.Kind == TokenKind.Power
            ? Within(symbol, static parser => parser.ParseSigned())
            : NumberOf(symbol with { Text = symbol.Text[1..] });
        return At(symbol, new Formula.Power(operand, exponent));
    }

    private Formula ParseOperand()
    {
        switch (Current.Kind)
        {
            case TokenKind.Number:
                return NumberOf(Take());
            case TokenKind.Name:
                var name = Take();
                return Current.Kind == TokenKind.Open ? ParseCall(name) : ParseName(name);
            case TokenKind.Open:
                var open = Take();
                var inner = Within(open, static parser => parser.ParseSum());
                Close(open);
                return inner;
            default:
                throw Unexpected("a number, a name or '('");
        }
    }

    private Formula ParseName(Token name)
    {
        if (Current.Kind != TokenKind.Dot)
        {
            return scope.Resolve(name, report);
        }

        position++;
        var member = Current.Kind == TokenKind.Name
            ? Take()
            : throw Unexpected("a state, control or variable after the '.'");
        if (Current.Kind == TokenKind.Open && Functions.Exists(member.Text))
        {
            throw new ExpressionException(name.Offset, $"A function has no prefix: write '{member.Text}(…)'.");
        }

        return scope.Resolve(name, member, report);
    }

    private Formula ParseCall(Token name)
    {
        if (!Functions.Exists(name.Text))
        {
            throw new ExpressionException(name.Offset, scope.Knows(name.Text)
                ? $"'{name.Text}' is not a function. To multiply, write '{name.Text}*('."
                : $"Unknown function {Spelling.Quote(name.Text)}.{Functions.Hint(name.Text)}");
        }

        var absLevels = name.Text.Equals("abs", StringComparison.OrdinalIgnoreCase) ? 1 : 0;
        absDepth += absLevels;
        if (absDepth > DeepestAbs)
        {
            throw new ExpressionException(name.Offset, $"'abs' may be nested at most {DeepestAbs} deep.");
        }

        var open = Current;
        var arguments = new List<Formula>();
        do
        {
            arguments.Add(Within(Take(), static parser => parser.ParseSum()));
        }
        while (Current.Kind == TokenKind.Comma);

        Close(open);
        absDepth -= absLevels;
        return At(name, Functions.Call(name, arguments));
    }

    private Formula Within(Token opener, Func<Parser, Formula> parse)
    {
        if (++depth > depthLimit)
        {
            throw new ExpressionException(
                opener.Offset,
                $"The nesting reaches {depth} deep here, and the limit (ExpressionDepth) is {depthLimit}.");
        }

        var formula = StackGuard.Run(parse, this);
        depth--;
        return formula;
    }

    private void Close(Token open)
    {
        if (Current.Kind != TokenKind.Close)
        {
            throw Current.Kind == TokenKind.End
                ? new ExpressionException(open.Offset, "This '(' is never closed.")
                : Unexpected("an operator or ')'");
        }

        position++;
    }

    private Token Take() => tokens[position++];

    private Formula At(Token token, Formula formula)
    {
        offsets[formula] = token.Offset;
        return formula;
    }

    private string TextFrom(int start) =>
        string.Concat(tokens[start..position].Select(token => token.FollowsSpace ? " " + token.Text : token.Text))
            .TrimStart();

    private static Formula.Number NumberOf(Token token) =>
        double.TryParse(token.Text, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? new(value)
            : throw new ExpressionException(token.Offset, $"{Spelling.Quote(token.Text)} is not a finite number.");

    private ExpressionException Unexpected(string expected) =>
        new(Current.Offset, SyntaxAdvice.For(tokens, position, expected));
}
