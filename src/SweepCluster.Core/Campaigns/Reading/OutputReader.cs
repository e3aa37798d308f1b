using SweepCluster.Campaigns.Toml;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads [[fit]] and [[figure]].</summary>
internal sealed class OutputReader(
    Section root,
    NameLookup lookup,
    TrialSpec? trialSpec,
    Ensemble ensemble,
    Problems problems
)
{
    public static readonly string[] FigureKeys =
    [
        "name",
        "kind",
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

    public FitSpec[] ReadFits() =>
        ReadAll("fit", FitReader.Keys, new FitReader(lookup, problems).Read, fit => fit.Name);

    public FigureSpec[] ReadFigures() => ReadAll("figure", FigureKeys, ReadFigure, figure => figure.Name);

    private T[] ReadAll<T>(string kind, string[] keys, Func<Section, T?> read, Func<T, string> nameOf)
    {
        var found = new OrderedDictionary<string, T>(StringComparer.OrdinalIgnoreCase);
        foreach (var section in root.Inners(kind, keys))
        {
            if (read(section) is { } spec && !found.TryAdd(nameOf(spec), spec))
                section.Complain(
                    "name",
                    $"another {kind} is named {Wording.Quote(nameOf(spec))}: give each its own name"
                );
        }

        return [.. found.Values];
    }

    private FigureSpec? ReadFigure(Section section)
    {
        var log = section.Choice("log", "x", "y", "xy", "none") ?? "";
        var name = section.Text("name");
        if (name is not null && !Names.SuitsAFile(name))
            section.Complain("name", $"the name {Wording.Quote(name)} must suit a file: no slashes, up to 100 letters");

        var kind = section.Choice("kind", "histogram", "density", "scatter");
        section.Require("a [[figure]]", kind == "histogram" ? ["y"] : ["x", "y"]);
        var figure = kind is null
            ? ReadMeans(section, log)
            : ReadDistribution(section, Enum.Parse<DistributionKind>(kind, ignoreCase: true), log);
        var band = section.Choice("band", "se", "sd", "quantiles") switch
        {
            "sd" => Band.StandardDeviation,
            "quantiles" => Band.Quantiles,
            _ => Band.StandardError,
        };
        if (band == Band.Quantiles && (ensemble.Quantiles.Length < 2 || figure is TraceFigureSpec))
            section.Complain(
                "band",
                figure is TraceFigureSpec
                    ? "a trace keeps no single trials, so its band can only be \"se\" or \"sd\""
                    : "this band needs two quantiles in [ensemble], as in quantiles = [0.05, 0.95]"
            );
        var theory = section.Flag("theory") ?? false;
        return figure is null
            ? null
            : figure with
            {
                Name = name ?? FigureSpec.FileNameFor(figure.Name),
                LogX = log.Contains('x'),
                LogY = log.Contains('y'),
                Theory = theory,
                Band = band,
                Title = section.Text("title"),
                XLabel = section.Text("x_label"),
                YLabel = section.Text("y_label"),
            };
    }

    private FigureSpec? ReadMeans(Section section, string log)
    {
        if (
            section["x"] is ScalarNode { Value.Text: { } written }
            && !section.Has("color")
            && TraceOf(written) is { } trace
        )
            return ReadTrace(section, trace);

        var x = lookup.Column(section, "x", positive: log.Contains('x'));
        return section.Has("color") ? ReadHeatMap(section, x, log.Contains('y')) : ReadCurves(section, x);
    }

    private DistributionSpec? ReadDistribution(Section section, DistributionKind kind, string log)
    {
        var noun = kind.ToString().ToLowerInvariant();
        string[] unused =
        [
            "color",
            "band",
            "theory",
            kind switch
            {
                DistributionKind.Histogram => "x",
                DistributionKind.Density => "series",
                _ => "",
            },
        ];
        foreach (var key in unused.Where(section.Has))
            section.Complain(key, $"{key} does not go with kind = \"{noun}\"");

        var names = section.Texts("y");
        if (names is { Length: not 1 })
            section.Complain("y", $"a {noun} figure shows one measure");

        var x =
            kind == DistributionKind.Histogram || section.Text("x") is not { } written ? null
            : kind == DistributionKind.Scatter
                ? Names.Find(written, trialSpec?.Names ?? []) ?? lookup.Measure(section, "x")
            : lookup.Column(section, "x", positive: log.Contains('x')) is null ? null
            : Names.Find(written, trialSpec?.Names ?? []);
        return names is [var name] && lookup.Measure(name, section["y"]!.Origin) is { } measure
            ? new DistributionSpec($"{measure}-{noun}", kind, x, measure, lookup.Column(section, "series"))
            : null;
    }

    /// <summary>
    /// The trace whose column a name is. A program may report traces that the campaign does not declare.
    /// </summary>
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
