using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SweepCluster.Models.Riolo;

/// <summary>How the tolerance mutations went.</summary>
internal record struct Mutations(long Count, long Up, long Down, double Shift);

/// <summary>The agents of one trial, sixteen to a vector. Tags and tolerances are floats, and scores whole numbers.</summary>
internal sealed class Population
{
    private const int Lanes = Trait.Lanes;

    private readonly int _agents;
    private readonly int _pairings;
    private readonly ExactScores _weights;
    private readonly int _tagOdds;
    private readonly int _toleranceOdds;
    private readonly string _ties;
    private readonly int _inclusive;
    private readonly double _sigma;
    private readonly float _floor;
    private readonly RandomSource _noise;
    private readonly Trait _score,
        _partner,
        _gift;
    private readonly ulong[] _mutants;
    private Trait _tag,
        _tolerance,
        _nextTag,
        _nextTolerance;
    private LaneRandom _random;

    public Population(Trial trial)
    {
        (_agents, _pairings) = ((int)trial.Integer("agents"), (int)trial.Integer("pairings"));
        _weights = ExactScores.For(trial.Number("c"), _pairings);
        (_tagOdds, _toleranceOdds) = (Odds(trial.Number("tag_mutation")), Odds(trial.Number("tolerance_mutation")));
        (_ties, _inclusive, _sigma) = (trial.Text("ties"), trial.Flag("strict") ? 0 : 1, trial.Number("sigma"));

        // A floor below 0 must stay below it, however small.
        var floor = trial.Number("floor");
        _floor = floor < 0 ? Math.Min((float)floor, -float.Epsilon) : (float)floor;
        (_noise, _random) = (trial.Random, new LaneRandom(trial.Random));
        (_score, _partner, _gift) = (new(_agents), new(_agents), new(_agents));
        (_tag, _tolerance, _nextTag, _nextTolerance) = (new(_agents), new(_agents), new(_agents), new(_agents));
        _mutants = new ulong[(_agents + 63) / 64];
        for (var first = 0; first < _agents; first += Lanes)
            (_tag[first], _tolerance[first]) = (_random.Uniform().AsInt32(), _random.Uniform().AsInt32());
    }

    public Mutations Mutations { get; set; }

    /// <summary>One generation. Returns the share of pairings with a donation, and the mean tolerance before it.</summary>
    public (double DonationRate, double Tolerance) Live()
    {
        var tolerance = ClearScores();
        var donations = 0;
        for (var pairing = 0; pairing < _pairings; pairing++)
        {
            donations += Donate();
            Receive();
        }

        Imitate();
        (_tag, _nextTag, _tolerance, _nextTolerance) = (_nextTag, _tag, _nextTolerance, _tolerance);
        MutateTolerances();
        return (donations / ((double)_agents * _pairings), tolerance / _agents);
    }

    private static int Odds(double probability) => (int)Math.Round(probability * (1 << 30));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> AgentsFrom(int first) => Vector512<int>.Indices + Vector512.Create(first);

    /// <summary>All ones in the lanes that hold an agent, and not the padding after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<int> Exists(int first) => Vector512.LessThan(AgentsFrom(first), Vector512.Create(_agents));

    /// <summary>Returns the sum of the tolerances, added in an order that no vector width changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ClearScores()
    {
        var sums = Vector512<double>.Zero;
        for (var first = 0; first < _agents; first += Lanes)
        {
            var tolerances = (_tolerance[first] & Exists(first)).AsSingle();
            sums += Vector512.WidenLower(tolerances) + Vector512.WidenUpper(tolerances);
            _score[first] = Vector512<int>.Zero;
        }

        var half = sums.GetLower() + sums.GetUpper();
        var quarter = half.GetLower() + half.GetUpper();
        return quarter[0] + quarter[1];
    }

    /// <summary>Each agent picks another, and pays if that one's tag is within its tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Donate()
    {
        var random = _random;
        var donations = Vector512<int>.Zero;
        for (var first = 0; first < _agents; first += Lanes)
        {
            var partner = random.OtherThan(AgentsFrom(first), _agents);
            var distance = Vector512.Abs(_tag[first].AsSingle() - _tag.Of(partner).AsSingle());

            // Floats that are not negative are ordered as their bits, so ≤ is < with one added.
            var gives =
                Vector512.LessThan(distance.AsInt32(), _tolerance[first] + Vector512.Create(_inclusive))
                & Exists(first);
            _score[first] -= gives & Vector512.Create(_weights.Cost);
            _gift[first] = gives & Vector512.Create(_weights.Benefit);
            _partner[first] = partner;
            donations -= gives;
        }

        _random = random;
        return Vector512.Sum(donations);
    }

    /// <summary>One agent at a time, since two may give to the same. Four to a turn: the padding gives nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Receive()
    {
        ref var score = ref _score.First;
        ref var partner = ref _partner.First;
        ref var gift = ref _gift.First;
        for (nuint agent = 0, end = (uint)_agents; agent < end; agent += 4)
        {
            Unsafe.Add(ref score, (uint)Unsafe.Add(ref partner, agent)) += Unsafe.Add(ref gift, agent);
            Unsafe.Add(ref score, (uint)Unsafe.Add(ref partner, agent + 1)) += Unsafe.Add(ref gift, agent + 1);
            Unsafe.Add(ref score, (uint)Unsafe.Add(ref partner, agent + 2)) += Unsafe.Add(ref gift, agent + 2);
            Unsafe.Add(ref score, (uint)Unsafe.Add(ref partner, agent + 3)) += Unsafe.Add(ref gift, agent + 3);
        }
    }

    /// <summary>Each agent takes the traits of another that scored higher. Then tags mutate, and tolerances are marked to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Imitate()
    {
        var random = _random;
        var (coin, yields) = (_ties == "coin", Vector512.Create(_ties == "other" ? 1 : 0));
        for (var first = 0; first < _agents; first += Lanes)
        {
            var self = AgentsFrom(first);
            var other = random.OtherThan(self, _agents);
            var tieBreak = coin ? (random.Bits() >>> 31).AsInt32() : yields;
            var parent = Vector512.ConditionalSelect(
                Vector512.GreaterThan(_score.Of(other) + tieBreak, _score[first]),
                other,
                self
            );
            parent &= Exists(first);
            _nextTag[first] = Vector512.ConditionalSelect(
                random.Chance(_tagOdds),
                random.Uniform().AsInt32(),
                _tag.Of(parent)
            );
            _nextTolerance[first] = _tolerance.Of(parent);
            _mutants[first >> 6] |=
                (random.Chance(_toleranceOdds) & Exists(first)).ExtractMostSignificantBits() << (first & 63);
        }

        _random = random;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MutateTolerances()
    {
        var (count, up, down, shift) = Mutations;
        for (var word = 0; word < _mutants.Length; _mutants[word++] = 0)
        {
            for (var mutants = _mutants[word]; mutants != 0; mutants &= mutants - 1)
            {
                var agent = 64 * word + BitOperations.TrailingZeroCount(mutants);
                ref var tolerance = ref Unsafe.As<int, float>(ref Unsafe.Add(ref _tolerance.First, agent));
                var mutated = float.MaxNative((float)(tolerance + _sigma * Ziggurat.Draw(_noise)), _floor);
                count++;
                up += mutated > tolerance ? 1 : 0;
                down += mutated < tolerance ? 1 : 0;
                shift += (double)mutated - tolerance;
                tolerance = mutated;
            }
        }

        Mutations = new Mutations(count, up, down, shift);
    }
}
