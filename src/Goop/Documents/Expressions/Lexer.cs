using System.Buffers;
using System.Globalization;
using System.Text;

namespace Goop.Documents.Expressions;

/// <summary>Reads an expression token by token, taking the symbols of a typeset paper for their plain forms.</summary>
internal sealed class Lexer
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private const string Lowered = "0123456789-";

    private static readonly SearchValues<char> RaisedSymbols = SearchValues.Create(Raised);

    private readonly string text;
    private int position;

    public Lexer(string text)
    {
        this.text = text;
        Current = Read(ref position);
    }

    /// <summary>Past the last token it stays <see cref="TokenKind.End"/>.</summary>
    public Token Current { get; private set; }

    public Token? Previous { get; private set; }

    /// <summary>The text in plain symbols, with single spaces.</summary>
    public static string Plain(string text)
    {
        var plain = new StringBuilder();
        for (var tokens = new Lexer(text); tokens.Current.Kind != TokenKind.End; tokens.Take())
        {
            plain.Append(tokens.Current.FollowsSpace && plain.Length > 0 ? " " : "").Append(tokens.Current.Text);
        }

        return plain.ToString();
    }

    /// <summary>Whether an expression would read the text as one name.</summary>
    public static bool IsName(string text) => text.Length > 0 && NameLength(text) == text.Length;

    public Token Take()
    {
        var taken = Current;
        (Previous, Current) = (taken, Read(ref position));
        return taken;
    }

    /// <summary>The token that is some places after the current one.</summary>
    public Token Peek(int ahead)
    {
        var (token, at) = (Current, position);
        for (var i = 0; i < ahead; i++)
        {
            token = Read(ref at);
        }

        return token;
    }

    private Token Read(ref int at)
    {
        var start = at;
        while (at < text.Length && IsSpace(text[at]))
        {
            at++;
        }

        var (kind, spelling, length) = Next(text.AsSpan(at), at);
        var isStrict = length == 1 && text[at] is '<' or '>';
        var token = new Token(kind, spelling, at, FollowsSpace: at > start) { IsStrict = isStrict };
        at += length;
        return token;
    }

    private static bool IsSpace(char symbol) =>
        char.IsWhiteSpace(symbol) || char.GetUnicodeCategory(symbol) == UnicodeCategory.Format;

    private static (TokenKind Kind, string Text, int Length) Next(ReadOnlySpan<char> rest, int offset) => rest switch
    {
        [] => (TokenKind.End, "", 0),
        [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..] => Number(rest),
        ['*', '*', ..] => (TokenKind.Power, "**", 2),
        ['^' or 'ˆ', ..] => (TokenKind.Power, "^", 1),
        ['+', ..] => (TokenKind.Plus, "+", 1),
        ['-' or '−' or '–' or '‐' or '‑', ..] => (TokenKind.Minus, "-", 1),
        ['*' or '×' or '·' or '⋅' or '∙' or '∗', ..] => (TokenKind.Times, "*", 1),
        ['/' or '÷' or '∕', ..] => (TokenKind.Divide, "/", 1),
        ['(', ..] => (TokenKind.Open, "(", 1),
        [')', ..] => (TokenKind.Close, ")", 1),
        [',', ..] => (TokenKind.Comma, ",", 1),
        ['[', ..] => (TokenKind.OpenIndex, "[", 1),
        [']', ..] => (TokenKind.CloseIndex, "]", 1),
        ['.', '.', '.', ..] => throw new ExpressionException(offset, "A range has two dots, as in '1..n'."),
        ['.', '.', ..] => (TokenKind.Range, "..", 2),
        ['.', ..] => (TokenKind.Dot, ".", 1),
        ['<', '=', ..] => (TokenKind.AtMost, "<=", 2),
        ['>', '=', ..] => (TokenKind.AtLeast, ">=", 2),
        ['=', '=', ..] => (TokenKind.Equal, "==", 2),
        ['=', '<' or '>', ..] => throw new ExpressionException(offset, $"Write '{rest[1]}=', not '={rest[1]}'."),
        ['!' or '~', '=', ..] or ['<', '>', ..] => (TokenKind.NotEqual, "!=", 2),
        ['≠', ..] => (TokenKind.NotEqual, "!=", 1),
        ['<' or '≤' or '⩽' or '≦', ..] => (TokenKind.AtMost, "<=", 1),
        ['>' or '≥' or '⩾' or '≧', ..] => (TokenKind.AtLeast, ">=", 1),
        ['=', ..] => (TokenKind.Equal, "==", 1),
        _ when Raised.Contains(rest[0]) => Superscript(rest),
        _ when NameLength(rest) is > 0 and var length => (TokenKind.Name, rest[..length].ToString(), length),
        _ => throw new ExpressionException(offset, Unexpected(rest)),
    };

    private static (TokenKind, string, int) Number(ReadOnlySpan<char> rest)
    {
        var length = SkipDigits(rest, 0);
        if (rest[length..] is ['.', ..] and not ['.', '.', ..])
        {
            length = SkipDigits(rest, length + 1);
        }

        length = rest[length..] switch
        {
            ['e' or 'E', >= '0' and <= '9', ..] => SkipDigits(rest, length + 1),
            ['e' or 'E', '+' or '-' or '−', >= '0' and <= '9', ..] => SkipDigits(rest, length + 2),
            _ => length,
        };
        return (TokenKind.Number, rest[..length].ToString().Replace('−', '-'), length);
    }

    private static int SkipDigits(ReadOnlySpan<char> text, int start) =>
        text[start..].IndexOfAnyExceptInRange('0', '9') is >= 0 and var digits ? start + digits : text.Length;

    private static (TokenKind, string, int) Superscript(ReadOnlySpan<char> rest)
    {
        var length = rest.IndexOfAnyExcept(RaisedSymbols) is >= 0 and var end ? end : rest.Length;
        var digits = rest[..length].ToString().Select(symbol => Lowered[Raised.IndexOf(symbol)]);
        return (TokenKind.Superscript, "^" + string.Concat(digits), length);
    }

    private static int NameLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            var starts = (Rune.IsLetter(rune) && rune.Value != 'ˆ') || rune.Value == '_';
            var continues = Rune.IsDigit(rune)
                || rune.Value is >= '₀' and <= '₉'
                || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark
                    or UnicodeCategory.SpacingCombiningMark;
            if (!starts && !(continues && length > 0))
            {
                break;
            }

            length += rune.Utf16SequenceLength;
        }

        return length;
    }

    private static string Unexpected(ReadOnlySpan<char> rest)
    {
        Rune.DecodeFromUtf16(rest, out var rune, out _);
        var advice = rest[0] switch
        {
            '|' => " Write |x| as abs(x).",
            '√' => " Write sqrt(x).",
            '{' or '}' => " Group with round brackets.",
            ':' or '…' => " Write a range as 1..n.",
            '∈' => " Write 'in'.",
            '∑' => " Write sum(x[j] for j in 1..n).",
            '&' or ';' => " Give several relations as a list.",
            '∞' => " Every number must be finite: leave out a bound that is not needed.",
            '?' or '\uFFFD' => " A symbol may have been lost in saving: save the file as UTF-8.",
            _ => "",
        };
        return $"Unexpected character '{rune}' (U+{rune.Value:X4}).{advice}";
    }
}
