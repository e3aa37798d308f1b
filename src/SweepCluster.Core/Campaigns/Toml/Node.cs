namespace SweepCluster.Campaigns.Toml;

/// <summary>Where something was written: a line of the file, or a <c>--set</c>.</summary>
internal readonly record struct Origin(string Source, int Line = 0)
{
    public override string ToString() => Line > 0 ? $"{Source}, line {Line}" : Source;
}

/// <summary>A piece of a TOML document that remembers where it came from.</summary>
internal abstract record Node(Origin Origin);

/// <param name="Whole">A whole number as written, which a double may not hold exactly.</param>
internal sealed record ScalarNode(Origin Origin, Value Value, long? Whole = null) : Node(Origin)
{
    /// <summary>The number, even if it was written in quotes.</summary>
    public double? Number =>
        Value.IsNumber ? Value.Number
        : Value.Text is { } text && Numbers.TryParse(text, out var number) ? number
        : null;

    public override string ToString() => Value.ToToml();
}

internal sealed record ListNode(Origin Origin, List<Node> Items) : Node(Origin)
{
    public override string ToString() => "a list";
}

internal sealed record TableNode(Origin Origin) : Node(Origin)
{
    public OrderedDictionary<string, Node> Entries { get; } = [];

    public override string ToString() => "a table";
}
