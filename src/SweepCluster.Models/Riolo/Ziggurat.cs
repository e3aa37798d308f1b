using System.Runtime.CompilerServices;

namespace SweepCluster.Models.Riolo;

/// <summary>
/// Normal deviates by the method of Marsaglia and Tsang (2000): the bell is covered by 128 layers of equal area, and
/// nearly every draw is settled by one comparison.
/// </summary>
internal static class Ziggurat
{
    private const int Layers = 128;
    private const double TailStart = 3.442619855899;
    private const double LayerArea = 9.91256303526217e-3;

    /// <summary>Half the width of each layer from the bottom up, and 0 above the top one.</summary>
    private static readonly double[] Edges = MakeEdges();

    private static readonly double[] Heights = Array.ConvertAll(Edges, Bell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(RandomSource random)
    {
        var bits = random.Bits();
        var layer = (int)bits & (Layers - 1);
        var x = ((long)bits >> 11) * (1.0 / (1L << 52)) * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1] ? x : AtTheEdge(random, layer, x);
    }

    private static double AtTheEdge(RandomSource random, int layer, double x)
    {
        if (layer > 0)
            return Heights[layer] + (Heights[layer + 1] - Heights[layer]) * random.Uniform() < Bell(x)
                ? x
                : Draw(random);

        while (true)
        {
            var beyond = -PortableMath.Log(random.Uniform()) / TailStart;
            if (-2 * PortableMath.Log(random.Uniform()) > beyond * beyond)
                return Math.CopySign(TailStart + beyond, x);
        }
    }

    private static double Bell(double x) => PortableMath.Exp(-x * x / 2);

    private static double[] MakeEdges()
    {
        var edges = new double[Layers + 1];
        (edges[0], edges[1]) = (LayerArea / Bell(TailStart), TailStart);
        for (var i = 2; i < Layers; i++)
            edges[i] = Math.Sqrt(-2 * PortableMath.Log(LayerArea / edges[i - 1] + Bell(edges[i - 1])));

        return edges;
    }
}
