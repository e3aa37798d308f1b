using SweepCluster.Models.Lattice;
using SweepCluster.Models.Replicator;
using SweepCluster.Models.Riolo;
using SweepCluster.Models.Tags;

namespace SweepCluster.Models;

/// <summary>The models that a campaign can name.</summary>
public static class BuiltInModels
{
    /// <summary>All of them. They hold no state, so threads share them.</summary>
    public static IReadOnlyList<IModel> All { get; } =
    [new ReplicatorModel(), new FrequencyModel(), new RioloModel(), new TagsModel(), new LatticeModel()];
}
