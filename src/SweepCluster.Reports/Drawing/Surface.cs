using OxyPlot;

namespace SweepCluster.Reports.Drawing;

/// <summary>
/// What OxyPlot draws on, in points. Its own renderers find fonts by name among the system's; these use the
/// built-in one.
/// </summary>
internal abstract class Surface : RenderContextBase
{
    private int _clips;

    public sealed override int ClipCount => _clips;

    /// <summary>Axes measure their labels with the markup for exponents still in them.</summary>
    public sealed override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        Typeface.Measure(text?.Contains("^{") is true ? text.Replace("^{", "").Replace("}", "") : text, fontSize);

    public sealed override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    )
    {
        if (points.Count > 1 && stroke.IsVisible() && thickness > 0)
            DrawPath(points, closed: false, OxyColors.Undefined, new Pen(stroke, thickness, dashArray));
    }

    public sealed override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    )
    {
        if (points.Count > 2)
            DrawPath(points, closed: true, fill, new Pen(stroke, thickness, dashArray));
    }

    public sealed override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        if (!string.IsNullOrEmpty(text))
            Write(
                p,
                Wording.Printable(text),
                new Lettering(fill, fontSize, rotation, horizontalAlignment, verticalAlignment)
            );
    }

    public sealed override void DrawImage(
        OxyImage source,
        double srcX,
        double srcY,
        double srcWidth,
        double srcHeight,
        double destX,
        double destY,
        double destWidth,
        double destHeight,
        double opacity,
        bool interpolate
    ) => Paste(source.GetData(), new OxyRect(destX, destY, destWidth, destHeight));

    public sealed override void PushClip(OxyRect clippingRectangle)
    {
        _clips++;
        Clip(clippingRectangle);
    }

    public sealed override void PopClip()
    {
        _clips--;
        Unclip();
    }

    protected abstract void DrawPath(IList<ScreenPoint> points, bool closed, OxyColor fill, Pen pen);

    protected abstract void Write(ScreenPoint at, string text, Lettering style);

    protected abstract void Paste(byte[] png, OxyRect place);

    protected abstract void Clip(OxyRect area);

    protected abstract void Unclip();

    /// <param name="Dashes">In multiples of the width.</param>
    protected readonly record struct Pen(OxyColor Color, double Width, double[]? Dashes = null)
    {
        public bool Draws => Color.IsVisible() && Width > 0;
    }
}

internal readonly record struct Lettering(
    OxyColor Color,
    double Size,
    double Degrees,
    HorizontalAlignment Across,
    VerticalAlignment Down
)
{
    public double Baseline => Typeface.Baseline(Down, Size);
}
