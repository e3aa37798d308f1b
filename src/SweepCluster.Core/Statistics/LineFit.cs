using MathNet.Numerics.LinearRegression;

namespace SweepCluster.Statistics;

internal enum Law
{
    /// <summary>y = alpha + beta x</summary>
    Linear,

    /// <summary>y = alpha x^beta, by least squares on the logarithms</summary>
    Power,
}

/// <summary>An ordinary least-squares fit. What too few points leave undefined is NaN.</summary>
internal sealed record LineFit(
    Law Law,
    int Points,
    double Alpha,
    double AlphaError,
    double Beta,
    double BetaError,
    double RSquared
)
{
    public double At(double x) => Law == Law.Power ? Alpha * Math.Pow(x, Beta) : Alpha + Beta * x;

    public static bool CanUse(Law law, double x, double y) =>
        double.IsFinite(y) && (law == Law.Linear || (x > 0 && y > 0));

    public static LineFit Of(Law law, IReadOnlyList<(double X, double Y)> points)
    {
        Func<double, double> scale = law == Law.Power ? PortableMath.Log : value => value;
        double[] x = [.. points.Select(point => scale(point.X))];
        double[] y = [.. points.Select(point => scale(point.Y))];
        var n = x.Length;
        if (n < 2 || x.Min() == x.Max())
            return new LineFit(law, n, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

        var (intercept, slope) = SimpleRegression.Fit(x, y);
        var (meanX, meanY) = (x.Sum() / n, y.Sum() / n);
        var spreadX = x.Sum(value => Square(value - meanX));
        var spreadY = y.Sum(value => Square(value - meanY));
        var residual = x.Zip(y).Sum(point => Square(point.Second - intercept - slope * point.First));
        var variance = n > 2 ? residual / (n - 2) : double.NaN;
        var interceptError = Math.Sqrt(variance * (1.0 / n + meanX * meanX / spreadX));

        // For a power law the intercept is ln alpha, so its error is a relative one.
        var alpha = law == Law.Power ? PortableMath.Exp(intercept) : intercept;
        var alphaError = law == Law.Power ? alpha * interceptError : interceptError;
        return new LineFit(law, n, alpha, alphaError, slope, Math.Sqrt(variance / spreadX), 1 - residual / spreadY);
    }

    private static double Square(double value) => value * value;
}
