using System.Text.Json;

namespace Goop.Tests.Solving;

/// <summary>
/// A random lexicographic LP or QP game with one equilibrium, chosen beforehand. Each variable has a residual: a linear
/// form, in all the player's variables and one of another's, that is zero at the planted point. Each level is least
/// where some of the residuals are zero, and pulls at those that the levels above have settled. The forms are
/// diagonally dominant, so they are all zero nowhere else.
/// </summary>
internal sealed class PlantedGame
{
    private readonly Random random;
    private readonly bool isQuadratic;
    private readonly double[][] point;
    private readonly List<(List<string> Constraints, List<string> Costs)> players;

    public PlantedGame(int seed, bool isQuadratic)
    {
        random = new(seed);
        this.isQuadratic = isQuadratic;
        point = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Draw(random.Next(2, 6), -5, 5))];
        players = [.. Enumerable.Range(0, point.Length).Select(Player)];
    }

    public KnownAnswer Answer => new((
        from player in point.Index()
        from variable in player.Item.Index()
        select ($"p{player.Index}.x{variable.Index}", variable.Item)).ToDictionary());

    /// <param name="factor">Multiplies a preference, given its player and rank.</param>
    /// <param name="isReversed">Whether the players are listed last first.</param>
    public string Document(Func<int, int, double>? factor = null, bool isReversed = false)
    {
        var listed = players.Select((player, index) => new
        {
            name = $"p{index}",
            variables = point[index].Select((_, variable) => $"x{variable}"),
            constraints = player.Constraints,
            preferences = player.Costs.Select((cost, rank) =>
                new { minimize = $"{factor?.Invoke(index, rank) ?? 1}*({cost})" }),
        });
        return JsonSerializer.Serialize(new { players = isReversed ? listed.Reverse() : listed });
    }

    private (List<string>, List<string>) Player(int player)
    {
        var residuals = point[player].Select((_, variable) => Residual(player, variable)).ToList();
        var constraints = point[player].Select((_, variable) => $"-20 <= x{variable} <= 20").ToList();
        var costs = new List<string>();
        for (var settled = 0; settled < residuals.Count;)
        {
            var fresh = residuals.Skip(settled).Take(random.Next(1, 3)).ToList();
            var pulls = residuals.Take(settled).Select(Pull).ToList();
            costs.Add(string.Join(" + ", [.. fresh.Select(residual => Settle(residual, constraints)), .. pulls]));
            settled += fresh.Count;
        }

        return (constraints, costs);
    }

    private string Residual(int player, int variable)
    {
        string Offset(int owner, int index) => $"(p{owner}.x{index} - {point[owner][index]})";

        var terms = point[player]
            .Select((_, index) => $"{(index == variable ? 1 : Draw(-0.15, 0.15))}*{Offset(player, index)}")
            .ToList();
        var other = random.Next(point.Length);
        if (other != player)
        {
            terms.Add($"{Draw(-0.2, 0.2)}*{Offset(other, random.Next(point[other].Length))}");
        }

        return $"({string.Join(" + ", terms)})";
    }

    private string Settle(string residual, List<string> constraints)
    {
        var weight = Draw(0.5, 3);
        switch (random.Next(isQuadratic ? 5 : 2))
        {
            case 0:
                constraints.Add($"{residual} >= 0");
                return $"{weight}*{residual}";
            case 1:
                return $"{weight}*abs({residual})";
            case 2:
                constraints.Add($"{residual} <= 0");
                return $"{weight}*({residual} - 1)^2";
            case 3:
                return $"{weight}*{residual}^2";
            default:
                // The same bowl, in a form that does not show where its bottom is.
                return $"{weight}*({residual} - 1)*({residual} + 1)";
        }
    }

    private string Pull(string residual) =>
        isQuadratic ? $"({residual} - {Draw(-3, 3)})^2" : $"{Draw(-5, 5)}*{residual}";

    private double Draw(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 3);

    private double[] Draw(int count, double low, double high) =>
        [.. Enumerable.Range(0, count).Select(_ => Draw(low, high))];
}
