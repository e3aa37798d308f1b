namespace SweepCluster.Models.Tags;

/// <summary>The replicator map with any number of tags, a time scale, and the paper's prisoner's dilemma.</summary>
internal sealed class TagsModel : IModel, ITheory, ITraceable
{
    public string Name => "tags";
    public string Description => "The replicator map with n tags, or as a prisoner's dilemma";

    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Integer("tags", 3, 2, 64) with
        {
            Description = "the number of tags",
        },
        SharedParameters.Cost,
        SharedParameters.Drift,
        SharedParameters.Steps,
        SharedParameters.Transient,
        Parameter.Number("beta", 1, 0, 10) with
        {
            ExcludesMin = true,
            Description = "the strength of selection",
            Label = "Time scale β",
        },
        Parameter.Text("intolerant", "own-tag", "own-tag", "never") with
        {
            Description = "whom the intolerant donate to",
        },
    ];

    public IReadOnlyList<Measure> Measures { get; } =
    [
        SharedParameters.DonationRate,
        SharedParameters.TolerantFraction,
        new("asymmetry", "the largest mean share of a tag, less the smallest"),
        new("turns", "how often another tag gains the majority"),
        new("order_kept", "the share of turns at which a tag has the same successor as last time"),
    ];

    public void Run(Trial trial) => Run(trial, null);

    public void Trace(Trial trial, ITrace trace)
    {
        trace.Begin(
            "step",
            [.. Enumerable.Range(1, (int)trial.Integer("tags")).Select(k => $"tag_{k}")],
            ["donation_rate", "tolerant_fraction"]
        );
        Run(trial, trace);
    }

    /// <summary>In the dilemma, selection against the tolerant balances the drift.</summary>
    public double Predict(string measure, Arguments arguments) =>
        measure is "tolerant_fraction" or "donation_rate" && arguments.Text("intolerant") == "never"
            ? Math.Min(1, arguments.Number("epsilon") / (arguments.Number("beta") * arguments.Number("c")))
            : double.NaN;

    private static void Run(Trial trial, ITrace? trace)
    {
        var shares = new TagShares(trial);
        var (transient, steps) = (trial.Integer("transient"), trial.Integer("steps"));
        var (donationRates, tolerant, ofTag) = (0.0, 0.0, new double[shares.OfTag.Length]);
        var succession = new Succession(ofTag.Length);
        for (var step = 0L; step < transient + steps; step++)
        {
            trial.Cancellation.ThrowIfCancellationRequested();
            if (!shares.Step())
            {
                trial.Fail("a share turned negative: epsilon or beta is too large for this start");
                return;
            }

            if (step < transient)
                continue;

            (donationRates, tolerant) = (donationRates + shares.DonationRate, tolerant + shares.Tolerant);
            for (var k = 0; k < ofTag.Length; k++)
            {
                ofTag[k] += shares.OfTag[k];
                if (shares.OfTag[k] > Succession.Majority)
                    succession.Rules(k);
            }

            trace?.Write(step, [.. shares.OfTag, shares.DonationRate, shares.Tolerant]);
        }

        trial.Report("donation_rate", donationRates / steps);
        trial.Report("tolerant_fraction", tolerant / steps);
        trial.Report("asymmetry", (ofTag.Max() - ofTag.Min()) / steps);
        trial.Report("turns", succession.Turns);
        trial.Report("order_kept", succession.OrderKept);
    }

    /// <summary>Which tag followed which.</summary>
    private sealed class Succession(int tags)
    {
        /// <summary>Two tags that have come to rest at one half flicker across it by less than the excess.</summary>
        public const double Majority = 0.5 + 1e-12;

        private readonly int?[] _successor = new int?[tags];
        private int? _ruler;
        private long _compared;
        private long _kept;

        public long Turns { get; private set; }

        /// <summary>NaN until some tag has been succeeded twice.</summary>
        public double OrderKept => (double)_kept / _compared;

        public void Rules(int tag)
        {
            if (_ruler is { } former && former != tag)
            {
                Turns++;
                _compared += _successor[former] is null ? 0 : 1;
                _kept += _successor[former] == tag ? 1 : 0;
                _successor[former] = tag;
            }

            _ruler = tag;
        }
    }
}
