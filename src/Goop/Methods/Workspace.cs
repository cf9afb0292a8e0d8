using Goop.Equations;
using Goop.Methods.Nested;
using Goop.Numerics.Complementarity;

namespace Goop.Methods;

/// <summary>The work arrays that one thread needs for one structure. They are kept between solves.</summary>
internal sealed class Workspace(CompiledGame compiled)
{
    private readonly SubgameSolver?[] responses = new SubgameSolver[compiled.Responses.Length];
    private InteriorPointSolver? nested;

    public SubgameSolver Joint { get; } = new(compiled.Model, compiled.Joint);

    public SubgameSolver Response(int player) => responses[player] ??= new(compiled.Model, compiled.Responses[player]);

    public InteriorPointSolver Nested(NestedSystem system) => nested ??= new(system.Problem);
}
