using Goop.Documents;
using Goop.Experiments;
using Goop.Tests.Documents;

namespace Goop.Tests.Experiments;

/// <summary>A good document sent as another kind gets one fault, which says so.</summary>
public class WrongKindTests
{
    [Fact]
    public void A_simulation_sent_as_a_game() => Sample.AssertOnlyFault(
        () => GameReader.Parse($$"""{ "steps": 3, "game": {{Sample.Road}} }"""), "game", "send the game alone");

    [Fact]
    public void A_game_sent_as_a_simulation() =>
        Sample.AssertOnlyFault(() => SimulationReader.Parse(Sample.Road), "game", "bare game");

    [Fact]
    public void A_game_sent_as_a_study() =>
        Sample.AssertOnlyFault(() => StudyReader.Parse(Sample.Road), "game", "bare game");
}
