using SweepCluster.Compiling;

namespace SweepCluster.Equations;

/// <summary>One step of differential equations.</summary>
internal static class Integration
{
    /// <summary>The right sides for a state, at a share of the way through the step.</summary>
    public delegate Dual[] Rates(Dual[] state, double share);

    /// <summary>With noise in the rates, this is the method of Euler and Maruyama.</summary>
    public static Dual[] Euler(Dual[] state, Rates rates, Term dt) => Ahead(state, dt, rates(state, 0));

    public static Dual[] RungeKutta(Dual[] state, Rates rates, Term dt)
    {
        var a = rates(state, 0);
        var b = rates(Ahead(state, dt / 2, a), 0.5);
        var sum = Ahead(a, 2, b);
        var c = rates(Ahead(state, dt / 2, b), 0.5);
        sum = Ahead(sum, 2, c);
        var d = rates(Ahead(state, dt, c), 1);
        return Ahead(state, dt / 6, [.. sum.Zip(d, (rest, last) => rest + last)]);
    }

    private static Dual[] Ahead(Dual[] state, Term time, Dual[] rates) =>
        [.. state.Zip(rates, (value, rate) => Dual.Fma(new Dual(time), rate, value))];
}
