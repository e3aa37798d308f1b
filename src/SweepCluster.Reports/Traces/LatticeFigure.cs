using OxyPlot;
using SweepCluster.Reports.Drawing;

namespace SweepCluster.Reports.Traces;

internal static class LatticeFigure
{
    /// <summary>
    /// Light for the tolerant and dark for the intolerant, so that the borders show in grey print too.
    /// </summary>
    private static readonly OxyColor[] Colors =
    [
        OxyColor.Parse("#F6C39B"),
        OxyColor.Parse("#A9D6F2"),
        CurveStyle.Red.Color,
        CurveStyle.Blue.Color,
    ];

    public static Figure Draw(string name, int size, byte[] cells, string[] legend)
    {
        double[] edges = [.. Enumerable.Range(0, size + 1).Select(edge => (double)edge)];
        var chart = new Chart(new Scale("Column", Min: 0, Max: size), new Scale("Row", Min: 0, Max: size)).Cells(
            edges,
            edges,
            (x, y) => Colors[cells[y * size + x]]
        );
        foreach (var (index, strategy) in legend.Index())
            chart.Curve(
                [],
                new CurveStyle(Colors[index], LineStyle.None, MarkerType.Square) { MarkerSize = 4 },
                strategy
            );

        return new Figure(name, chart) { Height = 366 };
    }
}
