using System.Collections;
using Google.Protobuf;
using SweepCluster.Campaigns;
using SweepCluster.Campaigns.Reading;
using SweepCluster.Questions;

namespace SweepCluster.Engine.Schema;

/// <summary>Plans, to and from their schema.</summary>
internal static class PlanFormat
{
    public static PlanData ToData(this Plan plan)
    {
        var skipped = new byte[((plan.Grid.Skipped?.Length ?? 0) + 7) / 8];
        plan.Grid.Skipped?.CopyTo(skipped, 0);
        return new PlanData
        {
            Name = plan.Name,
            TrialSpec = plan.TrialSpec.ToData(),
            Dimensions = { plan.Grid.Dimensions.Select(ToData) },
            Skipped = ByteString.CopyFrom(skipped),
            Replicates = plan.Ensemble.Replicates,
            MinReplicates = plan.Ensemble.MinReplicates,
            Targets = { plan.Ensemble.Targets.Select(ToData) },
            Refine = plan.Refine is { } refine ? ToData(refine) : null,
            Measures = { plan.Measures },
            Rules = { plan.Grid.Rules?.Rules.Select(rule => rule.ToData()) ?? [] },
            Where = (plan.Grid.Rules?.Where).ToData(),
            LeftOut = plan.Grid.LeftOutCount,
            Invalid = plan.Grid.InvalidCount,
            Quantiles = { plan.Ensemble.Quantiles },
            Search = plan.Search is { } search ? ToData(search) : null,
        };
    }

    public static Plan ToPlan(this PlanData data)
    {
        var dimensions = data.Dimensions.Select(d => new Dimension(
            [.. d.Columns],
            d.Values.ToValues(),
            d.Swept,
            d.Averaged
        )
        {
            InStep = d.InStep,
        });
        var rules = new GridRules(
            [.. data.TrialSpec.Columns],
            [.. data.Rules.Select(rule => rule.ToRule())],
            data.Where.ToFormula()
        );
        var grid = new Grid(
            [.. dimensions],
            rules,
            data.Skipped.IsEmpty ? null : new BitArray(data.Skipped.ToByteArray())
        )
        {
            LeftOutCount = data.LeftOut,
            InvalidCount = data.HasInvalid ? data.Invalid : data.Skipped.Sum(bits => (long)byte.PopCount(bits)),
        };
        var targets = data.Targets.Select(target => new Target(target.Measure, target.StandardError));
        var ensemble = new Ensemble(data.Replicates, data.MinReplicates, [.. targets])
        {
            Quantiles = [.. data.Quantiles],
        };
        var refine = data.Refine is { } r
            ? new Refine(r.Column, r.Measure, r.Jump, r.Resolution, r.WholeNumbers)
            : null;
        return new Plan(data.Name, data.TrialSpec.ToTrialSpec(), grid, ensemble, refine, [.. data.Measures])
        {
            Search = data.Search is { } search ? ToSearch(search) : null,
        };
    }

    private static PlanData.Types.Search ToData(Search search) =>
        new()
        {
            Ranges =
            {
                search.Ranges.Select(range => new PlanData.Types.Range
                {
                    Name = range.Name,
                    From = range.Interval.From,
                    To = range.Interval.To,
                    Logarithmic = range.Interval.Logarithmic,
                    IsWhole = range.IsWhole,
                }),
            },
            Objective = search.Objective.ToData(),
            Maximizes = search.Maximizes,
            Budget = search.Budget,
        };

    private static Search ToSearch(PlanData.Types.Search data) =>
        new(
            [
                .. data.Ranges.Select(range => new ParameterRange(
                    range.Name,
                    new Interval(range.From, range.To, range.Logarithmic),
                    range.IsWhole
                )),
            ],
            data.Objective.ToFormula()!,
            data.Maximizes,
            data.Budget
        );

    private static PlanData.Types.Dimension ToData(Dimension dimension) =>
        new()
        {
            Columns = { dimension.Columns },
            Values = dimension.Values.ToData(),
            Swept = dimension.Swept,
            Averaged = dimension.Averaged,
            InStep = dimension.InStep,
        };

    private static PlanData.Types.Target ToData(Target target) =>
        new() { Measure = target.Measure, StandardError = target.StandardError };

    private static PlanData.Types.Refine ToData(Refine refine) =>
        new()
        {
            Column = refine.Column,
            Measure = refine.Measure,
            Jump = refine.Jump,
            Resolution = refine.Resolution,
            WholeNumbers = refine.WholeNumbers,
        };
}
