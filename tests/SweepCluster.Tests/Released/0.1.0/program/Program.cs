using SweepCluster;
using SweepCluster.Models;

// Runs a campaign from C#, and prints each point's donation rate:
//   dotnet run --project examples/library -- campaigns/cost.toml ensemble.replicates=100
var sweep = new Sweep(args[0]) { Models = BuiltInModels.All, Settings = args[1..] };
foreach (var point in sweep.Run().Points)
    Console.WriteLine($"c = {point.Text("c")}: {point["donation_rate"]:F4} ± {point["donation_rate_se"]:F4}");
