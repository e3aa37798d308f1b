namespace SweepCluster.Reports.Traces;

/// <summary>
/// The shape of a time series of any length, in bounded memory: the lowest and the highest point of each stretch.
/// When there are too many stretches, neighbours are joined.
/// </summary>
internal sealed class MinMaxSeries
{
    private const int MaxStretches = 2000;

    private readonly List<Stretch> _stretches = [];
    private long _stretchLength = 1;
    private long _count;

    public List<(double X, double Y)> Points =>
        [.. _stretches.SelectMany(stretch => new[] { stretch.Low, stretch.High }.Distinct().Order())];

    public void Add(double time, double value)
    {
        if (_count == MaxStretches * _stretchLength)
        {
            Stretch[] joined = [.. _stretches.Chunk(2).Select(pair => pair[0].With(pair[1]))];
            _stretches.Clear();
            _stretches.AddRange(joined);
            _stretchLength *= 2;
        }

        var single = new Stretch((time, value), (time, value));
        if (_count++ % _stretchLength == 0)
            _stretches.Add(single);
        else
            _stretches[^1] = _stretches[^1].With(single);
    }

    private readonly record struct Stretch((double X, double Y) Low, (double X, double Y) High)
    {
        public Stretch With(Stretch other) =>
            new(other.Low.Y < Low.Y ? other.Low : Low, other.High.Y > High.Y ? other.High : High);
    }
}
