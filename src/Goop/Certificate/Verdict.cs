using Goop.Equations;

namespace Goop.Certificate;

/// <summary>What shows that a level cannot improve, strongest first.</summary>
internal enum Evidence { Convexity, SecondOrder, Search }

/// <summary>What was found out about one level.</summary>
/// <param name="Gain">How much its player could improve it, beyond its tolerance.</param>
/// <param name="Least">The least cost that it could have had.</param>
/// <param name="Evidence">Null if it can improve, or if nothing could be shown.</param>
internal sealed record Finding(double Gain, double Least, Evidence? Evidence);

/// <summary>What the certificate says of a feasible point.</summary>
/// <param name="Findings">By index in <see cref="CompiledGame.Levels"/>; null for a level not reached.</param>
/// <param name="Fault">The first level without evidence; null when the point is an equilibrium.</param>
/// <param name="Better">The point with that level's player at a better response, if one was found.</param>
internal sealed record Verdict(Finding?[] Findings, Level? Fault = null, double[]? Better = null);
