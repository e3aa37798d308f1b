using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SweepCluster.Models.Vectors;

namespace SweepCluster.Models.Riolo;

/// <summary>How the tolerance mutations went.</summary>
internal record struct Mutations(long Count, long Up, long Down, double Shift);

/// <summary>The agents of one trial. Its bits are the same at every vector width.</summary>
internal abstract class Population : IDisposable
{
    /// <summary>As many as the widest vector has lanes. The agents are padded to a multiple of this.</summary>
    public const int Generators = 16;

    public Mutations Mutations { get; set; }

    public static Population Of(Trial trial) =>
        Widths.Best == 512 ? new Population<Words512>(trial) : new Population<Words>(trial);

    /// <summary>One generation. Returns the share of pairings with a donation, and the mean tolerance before.</summary>
    public abstract (double DonationRate, double Tolerance) Live();

    public abstract void Dispose();
}

/// <summary>Each trait is a column with a word for each agent: floats for tags and tolerances, else integers.</summary>
internal sealed unsafe class Population<T> : Population
    where T : struct, IWords<T>
{
    private const int CacheLine = 64;
    private const int Columns = 8;

    private readonly Rules _rules;
    private readonly RandomSource _noise;
    private readonly ulong[] _mutants;
    private readonly int _padded;
    private readonly int* _generators;
    private readonly int* _score;
    private readonly int* _paid;
    private readonly int* _recipient;
    private int* _tag;
    private int* _tolerance;
    private int* _nextTag;
    private int* _nextTolerance;

    public Population(Trial trial)
    {
        (_rules, _noise) = (new Rules(trial), trial.Random);
        _padded = (_rules.Agents + Generators - 1) / Generators * Generators;
        _mutants = new ulong[(_padded + 63) / 64];

        // After the agents comes a place for each lane's refused gifts.
        var column = Math.Max(_padded, 128) + Generators;
        var bytes = (nuint)(Columns * column * sizeof(int));
        _generators = (int*)NativeMemory.AlignedAlloc(bytes, CacheLine);
        NativeMemory.Clear(_generators, bytes);
        _score = _generators + column;
        _paid = _score + column;
        _recipient = _paid + column;
        _tag = _recipient + column;
        _tolerance = _tag + column;
        _nextTag = _tolerance + column;
        _nextTolerance = _nextTag + column;
        Populate();
    }

    public override (double DonationRate, double Tolerance) Live()
    {
        var tolerance = SumOfTolerances();
        var donations = 0;
        for (var pairing = 0; pairing < _rules.Pairings; pairing++)
        {
            donations += Donate();
            Receive();
        }

        Pay();
        Imitate();
        NativeMemory.Clear(_score, (nuint)(_recipient - _score) * sizeof(int));
        MutateTolerances();
        return (donations / ((double)_rules.Agents * _rules.Pairings), tolerance / _rules.Agents);
    }

    public override void Dispose() => NativeMemory.AlignedFree(_generators);

    /// <summary>Seeds the generators, and gives each agent a uniform tag and tolerance.</summary>
    private void Populate()
    {
        foreach (ref var pair in new Span<ulong>(_generators, 2 * Generators))
            pair = _noise.Bits();

        for (var first = 0; first < _padded; first += T.Count)
        {
            var random = new LaneRandom<T>(_generators + first % Generators);
            T.Store(random.Uniform(), _tag + first);
            T.Store(random.Uniform() & T.Below(T.From(first), T.All(_rules.Agents)), _tolerance + first);
            random.Store(_generators + first % Generators);
        }
    }

    /// <summary>Adds in an order that no vector width changes. The padding's tolerance is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumOfTolerances()
    {
        var (lower, upper) = (Vector128<double>.Zero, Vector128<double>.Zero);
        for (var first = (float*)_tolerance; first < _tolerance + _padded; first += Generators)
        {
            var sums = Vector128.Load(first) + Vector128.Load(first + 4);
            sums += Vector128.Load(first + 8) + Vector128.Load(first + 12);
            lower += Vector128.WidenLower(sums);
            upper += Vector128.WidenUpper(sums);
        }

        return Vector128.Sum(lower + upper);
    }

    /// <summary>Each agent picks another, and gives if that one's tag is within its tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Donate()
    {
        var agents = _rules.Agents;
        var donations = T.All(0);
        var (everyone, inclusive, cost) = (T.All(agents), T.All(_rules.Inclusive), T.All(_rules.Weights.Cost));
        for (nint lane = 0; lane < Generators; lane += T.Count)
        {
            var random = new LaneRandom<T>(_generators + lane);
            var self = T.From((int)lane);
            var nobody = T.From(_padded + (int)lane);
            for (var first = lane; first < _padded; first += Generators, self += T.All(Generators))
            {
                var partner = random.OtherThan(self, agents);
                var distance = T.Distance(T.Load(_tag + first), T.Gather(_tag, agents, partner));

                // Floats that are not negative are ordered as their bits, so ≤ is < with one added.
                var tolerated = T.Below(distance, T.Load(_tolerance + first) + inclusive);
                var gives = tolerated & T.Below(self, everyone);
                T.Store(T.Load(_paid + first) + (gives & cost), _paid + first);
                T.Store(T.Select(gives, partner, nobody), _recipient + first);
                donations -= gives;
            }

            random.Store(_generators + lane);
        }

        return T.Sum(donations);
    }

    /// <summary>One gift at a time, since two agents may give to the same. The padding gives to nobody.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Receive()
    {
        var score = _score;
        var benefit = _rules.Weights.Benefit;
        for (uint* next = (uint*)_recipient, end = next + _rules.Agents; next < end; next += 4)
        {
            // Reading four recipients first keeps those loads from waiting on the stores.
            var (a, b, c, d) = (next[0], next[1], next[2], next[3]);
            score[a] += benefit;
            score[b] += benefit;
            score[c] += benefit;
            score[d] += benefit;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pay()
    {
        for (nint first = 0; first < _rules.Agents; first += T.Count)
            T.Store(T.Load(_score + first) - T.Load(_paid + first), _score + first);
    }

    /// <summary>Each agent copies another that scored higher. Then tags mutate, and tolerances are marked to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Imitate()
    {
        var agents = _rules.Agents;
        for (var lane = 0; lane < Generators; lane += T.Count)
        {
            var random = new LaneRandom<T>(_generators + lane);
            for (var first = lane; first < _padded; first += Generators)
            {
                var self = T.From(first);
                var exists = T.Below(self, T.All(agents));
                var other = random.OtherThan(self, agents);
                var tieBreak = _rules.TossesCoin ? random.Bits() >>> 31 : T.All(_rules.Yields);
                var outscored = T.Below(T.Load(_score + first), T.Gather(_score, agents, other) + tieBreak);
                var parent = T.Select(outscored, other, self) & exists;
                var retagged = random.Chance(_rules.TagOdds);
                T.Store(T.Select(retagged, random.Uniform(), T.Gather(_tag, agents, parent)), _nextTag + first);
                T.Store(T.Gather(_tolerance, agents, parent) & exists, _nextTolerance + first);
                _mutants[first >> 6] |= T.Bits(random.Chance(_rules.ToleranceOdds) & exists) << (first & 63);
            }

            random.Store(_generators + lane);
        }

        Swap(ref _tag, ref _nextTag);
        Swap(ref _tolerance, ref _nextTolerance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MutateTolerances()
    {
        var (count, up, down, shift) = Mutations;
        for (var word = 0; word < _mutants.Length; _mutants[word++] = 0)
        {
            for (var mutants = _mutants[word]; mutants != 0; mutants &= mutants - 1)
            {
                ref var tolerance = ref ((float*)_tolerance)[64 * word + BitOperations.TrailingZeroCount(mutants)];
                var mutated = float.MaxNative((float)(tolerance + _rules.Sigma * Ziggurat.Draw(_noise)), _rules.Floor);
                count++;
                up += mutated > tolerance ? 1 : 0;
                down += mutated < tolerance ? 1 : 0;
                shift += (double)mutated - tolerance;
                tolerance = mutated;
            }
        }

        Mutations = new Mutations(count, up, down, shift);
    }

    private static void Swap(ref int* a, ref int* b)
    {
        var first = a;
        a = b;
        b = first;
    }
}
