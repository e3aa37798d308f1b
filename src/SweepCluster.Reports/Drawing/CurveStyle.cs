using OxyPlot;

namespace SweepCluster.Reports.Drawing;

/// <summary>How a curve is drawn. Colours are Okabe and Ito's, which the colour-blind can tell apart.</summary>
internal sealed record CurveStyle(OxyColor Color, LineStyle Line = LineStyle.Solid, MarkerType Marker = MarkerType.None)
{
    private static readonly OxyColor[] Colors =
    [
        .. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000" }.Select(OxyColor.Parse),
    ];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
        MarkerType.Circle,
    ];

    public static OxyPalette Scale { get; } = OxyPalettes.Viridis(256);

    public static CurveStyle Blue => new(Colors[0]);
    public static CurveStyle Red => new(Colors[1]);
    public static CurveStyle Green => new(Colors[2]);
    public static CurveStyle Black => new(OxyColors.Black);
    public static CurveStyle Grey => new(OxyColor.Parse("#777777"));

    public double Width { get; init; } = 1.1;
    public double MarkerSize { get; init; } = 2.4;

    public CurveStyle Dashed => this with { Line = LineStyle.Dash };
    public CurveStyle Dotted => this with { Line = LineStyle.Dot };
    public CurveStyle Thin => this with { Width = 0.6 };

    /// <summary>
    /// The look of one curve of several. Too many for the distinct colours run along the scale instead.
    /// </summary>
    public static CurveStyle Nth(int index, int count) =>
        new(count <= Colors.Length ? Colors[index] : Scale.Colors[index * 230 / (count - 1)]);

    /// <summary>With a marker that differs from its neighbours' in grey print too.</summary>
    public CurveStyle Marked(int index) => this with { Marker = Markers[index % Markers.Length] };

    public CurveStyle Dots(double size) =>
        this with
        {
            Line = LineStyle.None,
            Marker = MarkerType.Circle,
            MarkerSize = size,
        };
}
