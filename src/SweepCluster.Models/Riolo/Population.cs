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
    private const int Columns = 10;

    /// <summary>The padding's tolerance, -0: it adds nothing to a sum, and as bits it is below any distance.</summary>
    private const int Absent = int.MinValue;

    private readonly Rules _rules;
    private readonly Ziggurat _noise;
    private readonly ulong[] _mutants;
    private readonly nint _padded;
    private readonly int* _generators;
    private readonly Column<T> _partner, _given, _received, _score, _yields;
    private Column<T> _tag, _tolerance, _nextTag, _nextTolerance;

    public Population(Trial trial)
    {
        (_rules, _noise) = (new Rules(trial), new Ziggurat(trial.Random));
        _padded = (_rules.Agents + Generators - 1) / Generators * Generators;
        _mutants = new ulong[(_padded + 63) / 64];

        // After the agents comes a place for each lane's refused gifts.
        var length = Math.Max(_padded, 128) + Generators;
        var bytes = (nuint)(Columns * length * sizeof(int));
        _generators = (int*)NativeMemory.AlignedAlloc(bytes, CacheLine);
        NativeMemory.Clear(_generators, bytes);
        Column<T> Column(int index) => new(_generators + index * length);
        (_partner, _given, _received, _score, _yields) = (Column(1), Column(2), Column(3), Column(4), Column(5));
        (_tag, _tolerance, _nextTag, _nextTolerance) = (Column(6), Column(7), Column(8), Column(9));
        Populate(trial.Random);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double DonationRate, double Tolerance) Live()
    {
        var tolerance = SumOfTolerances();
        for (var pairing = 0; pairing < _rules.Pairings; pairing++)
        {
            PickPartners();
            Donate();
            Receive();
        }

        var donations = Score();
        CastLots();
        Imitate();
        MutateTolerances();
        return (donations / ((double)_rules.Agents * _rules.Pairings), tolerance / _rules.Agents);
    }

    public override void Dispose() => NativeMemory.AlignedFree(_generators);

    /// <summary>Seeds the generators, and gives each agent a uniform tag and tolerance.</summary>
    private void Populate(RandomSource seeds)
    {
        foreach (ref var pair in new Span<ulong>(_generators, 2 * Generators))
            pair = seeds.Bits();

        for (var first = 0; first < _padded; first += T.Count)
        {
            var random = new LaneRandom<T>(_generators + first % Generators);
            _tag[first] = random.Uniform();
            _tolerance[first] = T.Select(T.Below(T.From(first), T.All(_rules.Agents)), random.Uniform(), T.All(Absent));
            _yields[first] = T.All(_rules.Yields);
            random.Store(_generators + first % Generators);
        }
    }

    /// <summary>Adds in an order that no vector width changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumOfTolerances()
    {
        var (lower, upper) = (Vector128<double>.Zero, Vector128<double>.Zero);
        for (float* first = (float*)_tolerance.Words, end = first + _padded; first < end; first += Generators)
        {
            var sums = Vector128.Load(first) + Vector128.Load(first + 4);
            sums += Vector128.Load(first + 8) + Vector128.Load(first + 12);
            lower += Vector128.WidenLower(sums);
            upper += Vector128.WidenUpper(sums);
        }

        return Vector128.Sum(lower + upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PickPartners()
    {
        var (partner, padded, others) = (_partner, _padded, T.All(_rules.Agents - 1));
        for (nint lane = 0; lane < Generators; lane += T.Count)
        {
            var random = new LaneRandom<T>(_generators + lane);
            var self = T.From((int)lane);
            for (var first = lane; first < padded; first += Generators, self += T.All(Generators))
                partner[first] = random.OtherThan(self, others);

            random.Store(_generators + lane);
        }
    }

    /// <summary>Each agent gives if its partner's tag is within its tolerance. Otherwise nobody takes its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Donate()
    {
        var (tag, tolerance, partner, given) = (_tag, _tolerance, _partner, _given);
        var (inclusive, nobody) = (T.All(_rules.Inclusive), T.From((int)_padded));
        for (nint first = 0, agents = _rules.Agents; first < agents; first += T.Count)
        {
            // Floats that are not negative are ordered as their bits, so ≤ is < with one added.
            var gives = T.Below(T.Distance(tag[first], tag.At(partner, first, agents)), tolerance[first] + inclusive);
            given[first] -= gives;
            partner[first] = T.Select(gives, partner[first], nobody);
        }
    }

    /// <summary>One gift at a time, since two agents may give to the same. The padding gives to nobody.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Receive()
    {
        var received = _received.Words;
        for (int* next = _partner.Words, end = next + _rules.Agents; next < end; next += 4)
        {
            // Reading four recipients first keeps those loads from waiting on the stores.
            var (a, b, c, d) = Lookup.Indices(next);
            received[a]++;
            received[b]++;
            received[c]++;
            received[d]++;
        }
    }

    /// <summary>Turns the counts of gifts into scores, and clears them. Returns the number of donations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Score()
    {
        var (score, given, received) = (_score, _given, _received);
        var (benefit, cost, donations) = (T.All(_rules.Weights.Benefit), T.All(_rules.Weights.Cost), T.All(0));
        for (nint first = 0; first < _rules.Agents; first += T.Count)
        {
            donations += given[first];
            score[first] = benefit * received[first] - cost * given[first];
            given[first] = received[first] = T.All(0);
        }

        return T.Sum(donations);
    }

    /// <summary>Draws whom each agent compares itself with, who wins a tie, and which traits will mutate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CastLots()
    {
        var (everyone, others) = (T.All(_rules.Agents), T.All(_rules.Agents - 1));
        var (tagOdds, toleranceOdds) = (T.All(_rules.TagOdds), T.All(_rules.ToleranceOdds));
        for (nint lane = 0; lane < Generators; lane += T.Count)
        {
            var random = new LaneRandom<T>(_generators + lane);
            var self = T.From((int)lane);
            for (var first = lane; first < _padded; first += Generators, self += T.All(Generators))
            {
                var exists = T.Below(self, everyone);
                _partner[first] = T.Select(exists, random.OtherThan(self, others), self);
                if (_rules.TossesCoin)
                    _yields[first] = random.Bits() >>> 31;

                _nextTag[first] = T.Select(random.Chance(tagOdds), random.Uniform(), T.All(Absent));
                _mutants[first >> 6] |= T.Bits(random.Chance(toleranceOdds) & exists) << (int)first;
            }

            random.Store(_generators + lane);
        }
    }

    /// <summary>Each agent takes its partner's traits if that one scored higher, but keeps a newly drawn tag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Imitate()
    {
        var (score, partner, self, agents) = (_score, _partner, T.From(0), _rules.Agents);
        for (nint first = 0; first < agents; first += T.Count, self += T.All(T.Count))
        {
            var outscored = T.Below(score[first], score.At(partner, first, agents) + _yields[first]);
            partner[first] = T.Select(outscored, partner[first], self);
        }

        var (tag, tolerance, nextTag, nextTolerance) = (_tag, _tolerance, _nextTag, _nextTolerance);
        for (nint first = 0; first < agents; first += T.Count)
        {
            var (theirTag, theirTolerance) = (tag.At(partner, first, agents), tolerance.At(partner, first, agents));
            nextTag[first] = T.Select(T.Below(nextTag[first], T.All(0)), theirTag, nextTag[first]);
            nextTolerance[first] = theirTolerance;
        }

        (_tag, _tolerance, _nextTag, _nextTolerance) = (nextTag, nextTolerance, tag, tolerance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MutateTolerances()
    {
        var (count, up, down, shift) = Mutations;
        for (var word = 0; word < _mutants.Length; _mutants[word++] = 0)
        {
            var mutants = _mutants[word];
            var tolerances = (float*)_tolerance.Words + 64 * word;
            foreach (var normal in _noise.Draw(BitOperations.PopCount(mutants)))
            {
                ref var tolerance = ref tolerances[BitOperations.TrailingZeroCount(mutants)];
                var mutated = float.MaxNative((float)(tolerance + _rules.Sigma * normal), _rules.Floor);
                count++;
                up += mutated > tolerance ? 1 : 0;
                down += mutated < tolerance ? 1 : 0;
                shift += (double)mutated - tolerance;
                tolerance = mutated;
                mutants &= mutants - 1;
            }
        }

        Mutations = new Mutations(count, up, down, shift);
    }
}
