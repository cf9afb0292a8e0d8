using Goop.Games;

namespace Goop.Documents.Expressions;

/// <summary>Binds <c>distance</c>, <c>along</c> and <c>across</c>.</summary>
internal static class Measures
{
    public static Formula Bind(Syntax.Call call, Binder binder, Scope scope)
    {
        var kind = Enum.Parse<MeasureKind>(call.Function, ignoreCase: true);
        var thing = binder.FindThing(call.Arguments[0]);
        var point = call.Arguments switch
        {
            [_] when scope.Owner is { } owner => PositionOf(owner),
            [_, var who] when binder.FindThing(who) is Symbol.Player player => PositionOf(player.Symbols),
            [_, var x, var y] => [binder.Bind(x), binder.Bind(y)],
            _ => throw binder.Fault(call, $"Say which point is measured: '{call.Function}(shape, player)' or "
                + $"'{call.Function}(shape, x, y)'."),
        };
        switch (thing)
        {
            case Symbol.Player other when kind == MeasureKind.Distance:
                return Between(point, PositionOf(other.Symbols));
            case Symbol.Shape(var name, var index):
                return scope.Symbols.Shapes[name] switch
                {
                    null => Symbol.Unresolved.Formula,
                    { Kind: not ShapeKind.Path } when kind != MeasureKind.Distance =>
                        throw binder.Fault(call, $"'{call.Function}' needs a path, and '{name}' is not one."),
                    _ => new Formula.Measure(kind, index, point[0], point[1]),
                };
            default:
                var hint = Spelling.Hint((call.Arguments[0] as Syntax.Name)?.Text ?? "", scope.Symbols.Shapes.Keys);
                throw binder.Fault(call.Arguments[0], $"'{call.Function}' takes one of the game's 'shapes'.{hint}");
        }

        Formula[] PositionOf(PlayerSymbols player) => Measures.PositionOf(player, scope.Symbols, call.Offset)
            ?? throw (player.IsIncomplete ? ExpressionException.AlreadyReported() : binder.Fault(
                call, $"'{player.Name}' has no 'px' and 'py'. Give the point: '{call.Function}(shape, x, y)'."));
    }

    /// <summary>A player's <c>px</c> and <c>py</c>, as decisions or definitions; null unless it has both.</summary>
    public static Formula[]? PositionOf(PlayerSymbols player, Symbols symbols, int offset = 0)
    {
        return (Coordinate("px"), Coordinate("py")) is ({ } x, { } y) ? [x, y] : null;

        Formula? Coordinate(string name) => player.Find(name) switch
        {
            Symbol.Value value => value.Formula,
            Symbol.Deferred deferred => deferred.Resolve(symbols.Pending, offset).Formula,
            _ => null,
        };
    }

    public static Formula.Measure Between(Formula[] first, Formula[] second, MeasureKind kind = MeasureKind.Distance) =>
        new(kind, Shape: null, Formulas.Difference(first[0], second[0]), Formulas.Difference(first[1], second[1]));
}
