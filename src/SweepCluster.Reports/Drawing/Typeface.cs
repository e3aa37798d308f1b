using System.Reflection.PortableExecutable;
using OxyPlot;
using SkiaSharp;

namespace SweepCluster.Reports.Drawing;

/// <summary>The figures' one font, Inter. It is built in, since a cluster's nodes often have no fonts at all.</summary>
internal static class Typeface
{
    private static readonly SKTypeface Inter = SKTypeface.FromData(
        SKData.CreateCopy(Unpack("/Assets/Inter-Regular.ttf"))
    );

    public static SKFont At(double size) =>
        new(Inter, (float)size)
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
        };

    public static OxySize Measure(string? text, double size)
    {
        using var font = At(size);
        return string.IsNullOrEmpty(text) ? OxySize.Empty : new OxySize(font.MeasureText(text), 1.2 * size);
    }

    /// <summary>How far below the anchor the baseline lies, for a line of 1.2 times the size.</summary>
    public static double Baseline(VerticalAlignment alignment, double size) => (0.36 - 0.6 * (int)alignment) * size;

    /// <summary>
    /// The package's assembly has one resource: an index of paths, offsets and sizes, and then the files.
    /// </summary>
    private static byte[] Unpack(string wanted)
    {
        using var package = new PEReader(typeof(Typeface).Assembly.GetManifestResourceStream("inter")!);
        var resources = package
            .GetSectionData(package.PEHeaders.CorHeader!.ResourcesDirectory.RelativeVirtualAddress)
            .GetReader();
        resources.Offset = sizeof(int);
        var files = resources.ReadInt32() + resources.Offset;
        resources.Offset += 2 * sizeof(int);
        while (true)
        {
            var (path, offset, size) = (
                resources.ReadUTF8(resources.ReadByte()),
                resources.ReadInt32(),
                resources.ReadInt32()
            );
            if (path != wanted)
                continue;

            resources.Offset = files + offset;
            return resources.ReadBytes(size);
        }
    }
}
