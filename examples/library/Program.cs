using Goop;
using Goop.Documents;

var game = GameReader.Read(File.ReadAllBytes(args[0]));
var result = new GameSolver().Solve(game);
Console.WriteLine(result.Message);
foreach (var player in result.Players)
{
    Console.WriteLine($"{player.Name}: {player.Preferences[0].Name} = {player.Preferences[0].Value:0.00}");
}
