using Goop.Documents;

namespace Goop.Building;

/// <summary>Spells each symbol as its reader must, and notes the shapes that the document then needs.</summary>
internal sealed class Spellings(GameBuilder game)
{
    private readonly OrderedDictionary<string, Shape> shapes = [];
    private readonly List<Measure> forOthers = [];

    public IEnumerable<Shape> Shapes => shapes.Values;

    /// <summary>A call measures from whoever writes it, so others read it as a definition of its owner.</summary>
    public IReadOnlyList<Measure> ForOthers => forOthers;

    public Func<Symbol, string> In(ScopeBuilder reader) => symbol => Spell(symbol, reader);

    private string Spell(Symbol symbol, ScopeBuilder reader)
    {
        if (symbol.Game != game)
        {
            throw Fault(reader, $"'{symbol.FullName}' belongs to another game.");
        }

        if (symbol is Measure measure)
        {
            return Spell(measure, reader);
        }

        if (symbol.Owner is null && (IsHidden(symbol, reader) || IsHidden(symbol, game)))
        {
            throw Fault(reader, $"The game's '{symbol.Name}' is hidden here by another of that name. Rename one.");
        }

        return symbol.Owner == reader ? symbol.Name : symbol.FullName;
    }

    private string Spell(Measure measure, ScopeBuilder reader)
    {
        if (!shapes.TryAdd(measure.Shape.Name, measure.Shape) && shapes[measure.Shape.Name] != measure.Shape)
        {
            throw Fault(reader, $"Two shapes are named '{measure.Shape.Name}'.");
        }

        if (measure.Owner == reader)
        {
            return measure.CallText;
        }

        if (measure.Owner!.Declares(measure.Name))
        {
            throw Fault(reader, $"The name '{measure.FullName}' is needed for {measure.CallText}. Rename yours.");
        }

        forOthers.Add(measure);
        return measure.FullName;
    }

    private static bool IsHidden(Symbol symbol, ScopeBuilder scope) =>
        scope.Declares(symbol.Name) && scope[symbol.Name] != symbol;

    private InvalidDocumentException Fault(ScopeBuilder reader, string message)
    {
        var index = game.Players.TakeWhile(player => player != reader).Count();
        return new(new Dictionary<string, string[]> { [reader == game ? "$" : $"players[{index}]"] = [message] });
    }
}
