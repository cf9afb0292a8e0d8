using Goop.Experiments;

namespace Goop.Building;

/// <summary>Changes a builder's states, controls and parameters in a <see cref="Planner"/>.</summary>
public static class PlannerSetting
{
    /// <summary>Changes an initial state, the control that was last applied, or a parameter.</summary>
    public static void Set(this Planner planner, Symbol symbol, params ReadOnlySpan<double> values) =>
        planner.Set(symbol.FullName, values);
}
