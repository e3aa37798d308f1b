using SweepCluster.Campaigns.Toml;

namespace SweepCluster.Campaigns.Reading;

/// <param name="Values">Row by row; made only once the size of the grid has been checked.</param>
internal sealed record Design(Parameter[] Parameters, int Rows, Func<Value[]> Values);

/// <summary>Reads [design].</summary>
internal sealed class DesignReader(Section root, CampaignText source, ParameterNames names, Problems problems)
{
    public static readonly string[] Keys = ["method", "points", "file"];

    public Design? Read(List<ParameterForm> forms, long seed)
    {
        RangeForm[] ranges = [.. forms.OfType<RangeForm>()];
        var section = root.Inner("design", Keys);
        var method = section?.Choice("method", "latin", "halton", "file")
            ?? (section?.Has("file") is true ? "file" : null);
        if (section is null || method == "file")
        {
            foreach (var range in ranges)
                problems.Add(
                    range.Origin,
                    $"{range.Parameter.Name} needs a step or a count, or a [design] to sample it"
                );

            if (section is null)
                return null;

            var table = ReadTable(section);
            names.AreComplete = table is not null;
            return table;
        }

        section.Require("[design]", "method", "points");
        if (section.Has("file"))
            section.Complain("file", "a file goes with method = \"file\"");
        if (ranges.Length == 0 && problems.Count == 0)
            section.Complain("method", "there is nothing to sample: write a parameter as { from = 0, to = 1 }");
        if (section.Whole("points", 1, Limits.Points) is not { } points || ranges.Length == 0)
            return null;

        Func<Value[]> values =
            method == "halton"
                ? () => Sampling.Halton(ranges, (int)points)
                : () => Sampling.Latin(ranges, (int)points, seed);
        return new Design([.. ranges.Select(range => range.Parameter)], (int)points, values);
    }

    private Design? ReadTable(Section section)
    {
        section.Require("method = \"file\"", "file");
        if (section.Has("points"))
            section.Complain("points", "the rows of the file are the points: remove this key");
        if (section.Text("file") is not { } file)
            return null;

        try
        {
            var path = Path.Combine(Path.GetDirectoryName(source.Path) ?? "", file);
            return new DesignTable(
                path,
                TextFile.Read(path, Limits.DesignBytes, "design file"),
                names,
                problems
            ).Read();
        }
        catch (InputException error)
        {
            section.Complain("file", error.Message);
            return null;
        }
    }
}
