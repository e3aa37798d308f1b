namespace SweepCluster.Statistics;

/// <summary>The moments of each measure over some trials that succeeded.</summary>
internal sealed class Tally(string[] names, Moments[] measures)
{
    public static Tally Empty { get; } = new([], []);

    public string[] Names { get; } = names;
    public Moments[] Measures { get; } = measures;

    public Moments this[string name] => Array.IndexOf(Names, name) is >= 0 and var index ? Measures[index] : default;

    public Tally Merge(Tally other)
    {
        if (Names.Length == 0)
            return other;

        if (!Names.AsSpan().SequenceEqual(other.Names))
        {
            string[] union = [.. Names.Union(other.Names)];
            return new Tally(union, Array.ConvertAll(union, name => this[name].Merge(other[name])));
        }

        var merged = new Moments[Names.Length];
        for (var i = 0; i < merged.Length; i++)
            merged[i] = Measures[i].Merge(other.Measures[i]);

        return new Tally(Names, merged);
    }
}
