namespace Goop.Building;

/// <summary>Dynamics that the solver has built in. None has bounds of its own.</summary>
public sealed class Model
{
    private Model(string name, double? wheelbase = null)
    {
        Name = name;
        Wheelbase = wheelbase;
    }

    /// <summary>States <c>px py</c>, and controls <c>vx vy</c>.</summary>
    public static Model SingleIntegrator { get; } = new("singleIntegrator");

    /// <summary>States <c>px py vx vy</c>, and controls <c>ax ay</c>.</summary>
    public static Model DoubleIntegrator { get; } = new("doubleIntegrator");

    /// <summary>States <c>px py v heading</c>, and controls <c>a omega</c>.</summary>
    public static Model Unicycle { get; } = new("unicycle");

    internal string Name { get; }

    internal double? Wheelbase { get; }

    /// <summary>States <c>px py v heading</c>, and controls <c>a steer</c>.</summary>
    public static Model Bicycle(double? wheelbase = null) => new("bicycle", wheelbase);
}
