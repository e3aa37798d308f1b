using SweepCluster.Campaigns.Toml;
using SweepCluster.Statistics;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads [[fit]] and [[figure]].</summary>
internal sealed class OutputReader(Section root, NameLookup lookup, TrialSpec? trialSpec)
{
    public static readonly string[] FitKeys = ["name", "law", "x", "y", "x_min", "x_max"];

    public static readonly string[] FigureKeys =
    [
        "name",
        "x",
        "y",
        "series",
        "color",
        "log",
        "band",
        "theory",
        "title",
        "x_label",
        "y_label",
    ];

    public FitSpec[] ReadFits() => ReadAll("fit", FitKeys, ReadFit, fit => fit.Name);

    public FigureSpec[] ReadFigures() => ReadAll("figure", FigureKeys, ReadFigure, figure => figure.Name);

    private T[] ReadAll<T>(string kind, string[] keys, Func<Section, T?> read, Func<T, string> nameOf)
    {
        var found = new OrderedDictionary<string, T>(StringComparer.OrdinalIgnoreCase);
        foreach (var section in root.Inners(kind, keys))
        {
            section.Require($"a [[{kind}]]", "x", "y");
            if (read(section) is { } spec && !found.TryAdd(nameOf(spec), spec))
                section.Complain(
                    "name",
                    $"another {kind} is named {Wording.Quote(nameOf(spec))}: give each its own name"
                );
        }

        return [.. found.Values];
    }

    private FitSpec? ReadFit(Section section)
    {
        section.Require("a [[fit]]", "law");
        var (name, law) = (
            section.Text("name"),
            section.Choice("law", "power", "linear") == "power" ? Law.Power : Law.Linear
        );
        var min = section.Number("x_min") ?? double.NegativeInfinity;
        var max = section.Number("x_max") ?? double.PositiveInfinity;
        if (min > max)
            section.Complain("x_min", "x_min is above x_max, so there is nothing to fit");

        return (lookup.Column(section, "x", numeric: true), lookup.Measure(section, "y")) is ({ } x, { } y)
            ? new FitSpec(name ?? y, law, x, y, min, max)
            : null;
    }

    private FigureSpec? ReadFigure(Section section)
    {
        var log = section.Choice("log", "x", "y", "xy", "none") ?? "";
        var name = section.Text("name");
        if (name is not null && !Names.SuitsAFile(name))
            section.Complain("name", $"the name {Wording.Quote(name)} must suit a file: no slashes, up to 100 letters");

        var trace =
            section["x"] is ScalarNode { Value.Text: { } written } && !section.Has("color") ? TraceOf(written) : null;
        var x = trace is null ? lookup.Column(section, "x", positive: log.Contains('x')) : null;
        var figure =
            trace is not null ? ReadTrace(section, trace)
            : section.Has("color") ? ReadHeatMap(section, x, log.Contains('y'))
            : ReadCurves(section, x);
        var theory = section.Flag("theory") ?? false;
        return figure is null
            ? null
            : figure with
            {
                Name = name ?? FigureSpec.FileNameFor(figure.Name),
                LogX = log.Contains('x'),
                LogY = log.Contains('y'),
                Theory = theory,
                Band = section.Choice("band", "se", "sd") == "sd" ? Band.StandardDeviation : Band.StandardError,
                Title = section.Text("title"),
                XLabel = section.Text("x_label"),
                YLabel = section.Text("y_label"),
            };
    }

    /// <summary>The trace whose column a name is. A program may report traces that the campaign does not declare.</summary>
    private string? TraceOf(string name) =>
        lookup.IsParameter(name)
            ? null
            : trialSpec
                ?.Traces.FirstOrDefault(trace => name.StartsWith(trace.Name + ".", StringComparison.Ordinal))
                ?.Name
                ?? (
                    trialSpec?.Model is ProgramSource
                    && name.LastIndexOf('.') is > 0 and var dot
                    && !lookup.IsGroup(name[..dot])
                        ? name[..dot]
                        : null
                );

    private TraceFigureSpec? ReadTrace(Section section, string trace)
    {
        var names = section.Texts("y") ?? [];
        if (names.Length == 0 || !names.All(name => name.StartsWith(trace + ".", StringComparison.Ordinal)))
        {
            section.Complain("y", $"x is a column of the trace {trace}, so y must name others, as in \"{trace}.NAME\"");
            return null;
        }

        string Column(string name) => name[(trace.Length + 1)..];
        return new TraceFigureSpec(
            names[0],
            trace,
            Column(section.Text("x")!),
            Array.ConvertAll(names, Column),
            lookup.Column(section, "series")
        );
    }

    private FigureSpec? ReadCurves(Section section, int? x)
    {
        var listed = section.Texts("y");
        if (listed is [])
            section.Complain("y", "y needs at least one measure");

        var measures = listed?.Select(name => lookup.Measure(name, section["y"]!.Origin)).OfType<string>().ToArray();
        var series = lookup.Column(section, "series");
        if (series is not null && series == x)
            section.Complain("series", "series must be another parameter than x");

        return x is null || measures is not [_, ..] ? null : new CurvesSpec(measures[0], x.Value, measures, series);
    }

    private HeatMapSpec? ReadHeatMap(Section section, int? x, bool logY)
    {
        if (section.Has("series"))
            section.Complain("series", "a heat map has no series: remove series or color");

        var (y, measure) = (lookup.Column(section, "y", positive: logY), lookup.Measure(section, "color"));
        if (y is not null && y == x)
            section.Complain("y", "a heat map needs two different parameters for x and y");

        return x is null || y is null || measure is null ? null : new HeatMapSpec(measure, x.Value, y.Value, measure);
    }
}
