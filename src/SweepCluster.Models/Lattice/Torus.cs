namespace SweepCluster.Models.Lattice;

/// <summary>
/// A square of cells whose edges join. A cell's strategy is its tag in bit 0, and its intolerance in bit 1.
/// </summary>
internal sealed class Torus
{
    private const int Neighbours = 8;
    private const int Blue = 1;
    private const int Intolerant = 2;

    private readonly int _size;
    private readonly double _epsilon;
    private readonly ExactScores _weights;
    private readonly RandomSource _random;
    private readonly int[] _scores;
    private byte[] _next;

    public Torus(Trial trial)
    {
        (_size, _epsilon, _random) = ((int)trial.Integer("size"), trial.Number("epsilon"), trial.Random);
        _weights = ExactScores.For(trial.Number("c"), Neighbours);
        Cells = [.. Enumerable.Range(0, _size * _size).Select(_ => (byte)_random.Below(4))];
        (_scores, _next) = (new int[Cells.Length], new byte[Cells.Length]);
    }

    public static string[] Strategies { get; } = ["Tolerant red", "Tolerant blue", "Intolerant red", "Intolerant blue"];

    public byte[] Cells { get; private set; }

    /// <summary>Every cell plays its neighbours. Returns the model's measures, in their order.</summary>
    public double[] Play()
    {
        long donations = 0,
            tolerant = 0,
            alike = 0,
            borders = 0,
            guards = 0;
        Span<int> around = stackalloc int[Neighbours];
        for (var cell = 0; cell < Cells.Length; cell++)
        {
            FindNeighbours(cell, around);
            var (own, kin, received) = (Cells[cell], 0, 0);
            foreach (var other in around)
            {
                var same = ~(Cells[other] ^ own) & Blue;
                kin += same;
                received += same | (~Cells[other] & Intolerant) >> 1;
            }

            var given = own >= Intolerant ? kin : Neighbours;
            _scores[cell] = received * _weights.Benefit - given * _weights.Cost;
            (donations, alike) = (donations + given, alike + kin);
            tolerant += own >= Intolerant ? 0 : 1;
            borders += kin < Neighbours ? 1 : 0;
            guards += kin < Neighbours && own >= Intolerant ? 1 : 0;
        }

        double cells = Cells.Length,
            pairs = Neighbours * cells;
        return [donations / pairs, tolerant / cells, alike / pairs, borders / cells, guards / cells];
    }

    /// <summary>
    /// All at once copy their best neighbour if it did better, and then some of the intolerant relent.
    /// </summary>
    public void Imitate()
    {
        Span<int> around = stackalloc int[Neighbours];
        Span<byte> best = stackalloc byte[Neighbours];
        for (var cell = 0; cell < Cells.Length; cell++)
        {
            FindNeighbours(cell, around);
            var (top, equals) = (_scores[cell] + 1, 0);
            foreach (var other in around)
            {
                if (_scores[other] > top)
                    (top, equals) = (_scores[other], 0);
                if (_scores[other] == top)
                    best[equals++] = Cells[other];
            }

            var strategy = equals == 0 ? Cells[cell] : best[(int)_random.Below(equals)];
            _next[cell] = strategy >= Intolerant && _random.Uniform() < _epsilon ? (byte)(strategy & Blue) : strategy;
        }

        (Cells, _next) = (_next, Cells);
    }

    private void FindNeighbours(int cell, Span<int> around)
    {
        var column = cell % _size;
        var (left, right) = (column == 0 ? _size - 1 : -1, column == _size - 1 ? 1 - _size : 1);
        var up = cell < _size ? cell + Cells.Length - _size : cell - _size;
        var down = cell + _size >= Cells.Length ? column : cell + _size;
        (around[0], around[1], around[2]) = (up + left, up, up + right);
        (around[3], around[4]) = (cell + left, cell + right);
        (around[5], around[6], around[7]) = (down + left, down, down + right);
    }
}
