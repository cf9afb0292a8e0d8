namespace Goop.Documents.Expressions;

/// <summary>A word of an expression.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Text">Its plain spelling: <c>&lt;=</c> where the user pasted <c>≤</c>.</param>
/// <param name="Offset">Where it starts in the expression.</param>
/// <param name="FollowsSpace">Whether there is space before it.</param>
internal readonly record struct Token(TokenKind Kind, string Text, int Offset, bool FollowsSpace)
{
    /// <summary>Whether it was <c>&lt;</c> or <c>&gt;</c>, which only a filter tells from its weak form.</summary>
    public bool IsStrict { get; init; }
}

internal enum TokenKind
{
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Divide,
    Power,

    /// <summary>A raised whole number, such as <c>²</c>; its text is <c>^2</c>.</summary>
    Superscript,
    Open,
    Close,
    OpenIndex,
    CloseIndex,
    Comma,
    Dot,

    /// <summary><c>..</c></summary>
    Range,
    AtMost,
    AtLeast,
    Equal,
    NotEqual,
    End,
}
