using System.Globalization;
using static Goop.Documents.Expressions.Syntax;

namespace Goop.Documents.Expressions;

/// <summary>
/// Parses one expression or chain of relations by recursive descent. <c>for</c>, <c>in</c> and <c>if</c> are words of
/// the language only where a name could not stand, so a game may still use them as names.
/// </summary>
internal sealed class Parser(string text, int depthLimit)
{
    private readonly Lexer tokens = new(text);
    private int depth;

    // The parts made so far, and the clauses among them: each part's own counts are differences of these.
    private (int Parts, int Clauses) made;

    private Token Current => tokens.Current;

    private bool IsAtComparison => Current.Kind is TokenKind.AtMost or TokenKind.AtLeast or TokenKind.Equal;

    /// <summary>An expression, which may end in clauses.</summary>
    public Syntax ParseExpression() => Ended(ParseArgument());

    /// <summary>A <see cref="Chain"/>, which may end in clauses.</summary>
    public Syntax ParseRelations()
    {
        var (before, start, direction) = (made, Current.Offset, TokenKind.Equal);
        var chain = new Chain([ParseSum()], []);
        while (IsAtComparison)
        {
            var comparison = tokens.Take();
            if (comparison.Kind != TokenKind.Equal && direction != TokenKind.Equal && direction != comparison.Kind)
            {
                throw new ExpressionException(comparison.Offset, "A chain must run one way, as in 'lo <= x <= hi'.");
            }

            var next = Current.Offset;
            chain.Sides.Add(ParseSum());
            chain.Links.Add((comparison.Kind, Lexer.Plain(text[start..Current.Offset])));
            (start, direction) = (next, comparison.Kind == TokenKind.Equal ? direction : comparison.Kind);
        }

        return chain.Links.Count > 0
            ? Ended(WithClauses(before, Counted(before, chain)))
            : throw Unexpected("<=, >= or == to make a relation");
    }

    /// <summary>Two ends with <c>..</c> between them, or one value.</summary>
    public (Syntax First, Syntax? Last) ParseRange() => Ended(ParseEnds());

    private T Ended<T>(T parsed) => Current.Kind == TokenKind.End ? parsed : throw Unexpected("an operator");

    private Syntax ParseArgument() => WithClauses(made, ParseSum());

    private Syntax WithClauses((int, int) before, Syntax body)
    {
        var offset = Current.Offset;
        List<Clause>? clauses = null;
        while (IsWord("for") || (clauses is not null && (IsWord("if") || StartsFurtherLoop())))
        {
            (clauses ??= []).Add(tokens.Take().Text == "if" ? ParseFilter() : ParseLoop());
            made.Clauses++;
            CheckDepth(offset, depth + clauses.Count);
        }

        return clauses is null ? body : Counted(before, new Comprehension(offset, body, clauses));
    }

    // As in `for i in 1..m, j in 1..n`.
    private bool StartsFurtherLoop() => Current.Kind == TokenKind.Comma
        && tokens.Peek(1).Kind == TokenKind.Name
        && tokens.Peek(2) is { Kind: TokenKind.Name, Text: "in" };

    private Clause.Loop ParseLoop()
    {
        var index = Current.Kind == TokenKind.Name ? tokens.Take() : throw Expected("an index, as in 'for j in 1..n'");
        _ = IsWord("in") ? tokens.Take() : throw Expected($"'in', as in 'for {index.Text} in 1..n'");
        var (first, last) = ParseEnds();
        return new(index.Text, first, last);
    }

    private (Syntax, Syntax?) ParseEnds()
    {
        var first = ParseSum();
        return (first, Current.Kind == TokenKind.Range ? Within(static parser => parser.ParseSum()) : null);
    }

    private Clause.Filter ParseFilter()
    {
        var left = ParseSum();
        var comparison = IsAtComparison || Current.Kind == TokenKind.NotEqual
            ? tokens.Take()
            : throw Expected("a comparison, as in 'if j != i'");
        return new(left, comparison, ParseSum());
    }

    private Syntax ParseSum()
    {
        var (before, offset) = (made, Current.Offset);
        var first = ParseProduct();
        List<Syntax>? terms = null;
        while (Current.Kind is TokenKind.Plus or TokenKind.Minus)
        {
            var (start, sign) = (made, tokens.Take());
            var term = ParseProduct();
            (terms ??= [first])
                .Add(sign.Kind == TokenKind.Plus ? term : Counted(start, new Negation(sign.Offset, term)));
        }

        return terms is null ? first : Counted(before, new Sum(offset, terms));
    }

    private Syntax ParseProduct()
    {
        var (before, offset) = (made, Current.Offset);
        var first = ParseSigned();
        List<Syntax>? factors = null;
        List<Syntax>? divisors = null;
        while (Current.Kind is TokenKind.Times or TokenKind.Divide)
        {
            factors ??= new(2) { first };
            (tokens.Take().Kind == TokenKind.Times ? factors : divisors ??= []).Add(ParseSigned());
        }

        return factors is null ? first : Counted(before, new Product(offset, factors, divisors));
    }

    private Syntax ParseSigned() => Current.Kind switch
    {
        TokenKind.Minus => Counted(made, new Negation(Current.Offset, Within(static parser => parser.ParseSigned()))),
        TokenKind.Plus => Within(static parser => parser.ParseSigned()),
        _ => ParsePower(),
    };

    private Syntax ParsePower()
    {
        var before = made;
        var operand = ParseOperand();
        if (Current is not { Kind: TokenKind.Power or TokenKind.Superscript } symbol)
        {
            return operand;
        }

        var exponent = symbol.Kind == TokenKind.Power
            ? Within(static parser => parser.ParseSigned())
            : NumberOf(tokens.Take() with { Text = symbol.Text[1..] });
        return Counted(before, new Power(symbol.Offset, operand, exponent));
    }

    private Syntax ParseOperand()
    {
        switch (Current.Kind)
        {
            case TokenKind.Number:
                return NumberOf(tokens.Take());
            case TokenKind.Name:
                var before = made;
                var name = TakeName();
                return Current.Kind == TokenKind.Open ? ParseCall(before, name) : ParseIndices(before, Qualified(name));
            case TokenKind.Open:
                var open = Current;
                var inner = Within(static parser => parser.ParseSum());
                Close(open);
                return inner;
            default:
                throw Unexpected("a number, a name or '('");
        }
    }

    private Syntax Qualified(Name name)
    {
        if (Current.Kind != TokenKind.Dot)
        {
            return name;
        }

        tokens.Take();
        var own = Current.Kind == TokenKind.Name
            ? TakeName()
            : throw Unexpected("a state, control or variable after the '.'");
        return Current.Kind == TokenKind.Open && Functions.Exists(own.Text)
            ? throw new ExpressionException(name.Offset, Functions.PrefixAdvice(name.Text, own.Text))
            : new Member(name, own);
    }

    private Syntax ParseIndices((int, int) before, Syntax target)
    {
        for (var count = 0; Current is { Kind: TokenKind.OpenIndex } open; Close(open))
        {
            do
            {
                CheckDepth(open.Offset, depth + ++count);
                target = Counted(before, new Indexed(target, Within(static parser => parser.ParseSum())));
            }
            while (Current.Kind == TokenKind.Comma);
        }

        return target;
    }

    private Syntax ParseCall((int, int) before, Name name)
    {
        var open = Current;
        var arguments = new List<Syntax>();
        do
        {
            arguments.Add(Within(static parser => parser.ParseArgument()));
        }
        while (Current.Kind == TokenKind.Comma);

        Close(open);
        return Counted(before, new Call(name.Offset, name.Text, arguments));
    }

    /// <summary>Takes the token that opens a level of nesting, and parses what is in it.</summary>
    private Syntax Within(Func<Parser, Syntax> parse)
    {
        CheckDepth(tokens.Take().Offset, ++depth);
        var syntax = StackGuard.Run(parse, this);
        depth--;
        return syntax;
    }

    private void CheckDepth(int offset, int reached)
    {
        if (reached > depthLimit)
        {
            throw new ExpressionException(
                offset, $"The nesting reaches {reached} deep here, and the limit (ExpressionDepth) is {depthLimit}.");
        }
    }

    private void Close(Token open)
    {
        var (kind, spelling) = open.Kind == TokenKind.Open ? (TokenKind.Close, ")") : (TokenKind.CloseIndex, "]");
        if (Current.Kind != kind)
        {
            throw Current.Kind == TokenKind.End
                ? new ExpressionException(open.Offset, $"This '{open.Text}' is never closed.")
                : Unexpected($"an operator or '{spelling}'");
        }

        tokens.Take();
    }

    private Syntax Counted((int Parts, int Clauses) before, Syntax syntax)
    {
        (syntax.Size, syntax.HasClauses) = (++made.Parts - before.Parts, made.Clauses > before.Clauses);
        return syntax;
    }

    private bool IsWord(string word) => Current.Kind == TokenKind.Name && Current.Text == word;

    private Name TakeName()
    {
        made.Parts++;
        return new(Current.Offset, tokens.Take().Text);
    }

    private Number NumberOf(Token token)
    {
        made.Parts++;
        return double.TryParse(token.Text, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? new(token.Offset, value)
            : throw new ExpressionException(token.Offset, $"{Spelling.Quote(token.Text)} is not a finite number.");
    }

    private ExpressionException Expected(string expected) => new(Current.Offset, SyntaxAdvice.Plain(Current, expected));

    private ExpressionException Unexpected(string expected) => new(Current.Offset, SyntaxAdvice.For(tokens, expected));
}
