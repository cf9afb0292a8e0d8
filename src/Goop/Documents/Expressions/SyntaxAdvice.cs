using static Goop.Documents.Expressions.TokenKind;

namespace Goop.Documents.Expressions;

/// <summary>Words a fault of syntax by what the user most likely meant.</summary>
internal static class SyntaxAdvice
{
    /// <summary>The message for the current token, which was not expected.</summary>
    public static string For(Lexer tokens, string expected)
    {
        var found = tokens.Current;
        if (tokens.Previous is not { } previous)
        {
            return found.Kind == End ? "The expression is empty." : Plain(found, expected);
        }

        var next = found.Kind == Comma ? tokens.Peek(1) : found;
        var followsValue = previous.Kind is Number or Name or Close or CloseIndex or Superscript;
        return found.Kind switch
        {
            Comma when previous.Kind == Number && next is { Kind: Number, FollowsSpace: false } =>
                $"{Spelling.Quote($"{previous.Text},{next.Text}")} looks like a decimal comma: write "
                + $"{Spelling.Quote($"{previous.Text}.{next.Text}")}, and no thousands mark.",
            Comma when followsValue => "Unexpected ','. Give several expressions or relations as a JSON list.",
            Name when followsValue && found.Text is "and" or "or" =>
                $"Unexpected '{found.Text}'. Give relations as a list; all of them must hold.",
            Name when followsValue && found.Text == "for" =>
                "A clause ends a whole relation or term, or stands in a call such as 'sum(x[j] for j in 1..n)'.",
            Name when followsValue && found.Text == "if" => "An 'if' follows a 'for', as in 'for j in 1..n if j != i'.",
            NotEqual => "'Not equal' cannot be required. Use <=, >= or ==.",
            OpenIndex => "Square brackets index a name, as in 'x[2]'. Group with round ones.",
            TokenKind.Range => "A range belongs in a clause, as in 'sum(x[j] for j in 1..n)'.",
            Name or Open when followsValue =>
                $"An operator is missing. To multiply, write {Spelling.Quote($"{previous.Text}*{found.Text}")}.",
            AtMost or AtLeast or Equal when followsValue =>
                $"'{found.Text}' makes a relation, and an expression is expected here. "
                + "A relation belongs in 'satisfy' or a constraint, outside any parentheses.",
            Times or Divide or Power when previous.Kind == Dot =>
                $"Every name is one number: write '{found.Text}' without the dot.",
            Close when followsValue => "This ')' has no '(' before it.",
            _ => Plain(found, expected),
        };
    }

    public static string Plain(Token found, string expected) => found.Kind == End
        ? $"Expected {expected}, but the text ends."
        : $"Expected {expected}, but found {Spelling.Quote(found.Text)}.";
}
