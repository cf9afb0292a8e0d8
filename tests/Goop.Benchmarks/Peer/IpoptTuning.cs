namespace Goop.Benchmarks.Peer;

/// <summary>A choice of Ipopt's options.</summary>
internal sealed record IpoptTuning
{
    /// <summary>What a cap allows. Ours is as tight or tighter.</summary>
    public double Relaxation { get; init; } = 1e-7;

    /// <summary>MUMPS's fill-reducing order: 0 is AMD, 2 AMF and 6 QAMD.</summary>
    public int Ordering { get; init; }

    public bool ScalesMatrix { get; init; } = true;

    /// <summary>Whether a stage starts from the multipliers of the one before, as well as from its point.</summary>
    public bool KeepsMultipliers { get; init; } = true;

    public bool IsAdaptive { get; init; }

    public double FirstBarrier { get; init; } = 1e-4;

    /// <summary>How far a start is moved inside its bounds.</summary>
    public double Push { get; init; } = 1e-4;

    public double LaterWeight { get; init; } = 0.1;

    public double WarmUpBarrier { get; init; } = 1e-2;

    /// <summary>The barrier falls when the error is within this many times it.</summary>
    public double BarrierTolerance { get; init; } = 100;

    /// <summary>As rough as our own warm-up.</summary>
    public Dictionary<string, object> ForWarmUp() => new(Common())
    {
        ["tol"] = 1e-2,
        ["constr_viol_tol"] = 1e-2,
        ["compl_inf_tol"] = 1e-2,
        ["mu_init"] = WarmUpBarrier,
    };

    public Dictionary<string, object> ForStage() => new(Common())
    {
        ["tol"] = 1e-8,
        ["constr_viol_tol"] = 1e-7,
        ["acceptable_constr_viol_tol"] = 1e-7,
        ["acceptable_iter"] = 5,
        ["mu_init"] = FirstBarrier,
        ["warm_start_init_point"] = KeepsMultipliers ? "yes" : "no",
        ["warm_start_bound_push"] = Push,
        ["warm_start_slack_bound_push"] = Push,
        ["warm_start_mult_bound_push"] = Push,
        ["bound_push"] = Push,
        ["slack_bound_push"] = Push,
        ["bound_mult_init_method"] = "mu-based",
    };

    private Dictionary<string, object> Common() => new()
    {
        ["print_level"] = 0,
        ["sb"] = "yes",
        ["max_iter"] = 300,
        ["mu_strategy"] = IsAdaptive ? "adaptive" : "monotone",
        ["barrier_tol_factor"] = BarrierTolerance,
        ["nlp_scaling_method"] = "none",
        ["honor_original_bounds"] = "no",
        ["min_refinement_steps"] = 0,
        ["constr_mult_init_max"] = 0.0,
        ["mumps_mem_percent"] = 100,
        ["mumps_pivot_order"] = Ordering,
        ["mumps_scaling"] = ScalesMatrix ? 77 : 0,
        ["mumps_permuting_scaling"] = ScalesMatrix ? 7 : 0,
    };
}
