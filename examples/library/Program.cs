using SweepCluster;
using SweepCluster.Models;

// Runs a campaign into a folder, stops it part of the way, and resumes it:
//   dotnet run --project examples/library -- campaigns/cost.toml results/cost
var sweep = new Sweep(args[0])
{
    Models = BuiltInModels.All,
    Folder = args[1],
    Settings = args[2..],
};

var stop = new CancellationTokenSource();
var stopAtFirstResult = new Progress<SweepProgress>(progress =>
{
    if (progress.TrialsDone > 0)
        stop.Cancel();
});
try
{
    await (sweep with { Progress = stopAtFirstResult }).RunAsync(stop.Token);
}
catch (OperationCanceledException)
{
    Console.WriteLine("Cancelled; what was finished is stored.");
}

var results = await (sweep with { Progress = new Progress<SweepProgress>(Console.WriteLine) }).RunAsync();
Console.WriteLine($"{results.TrialsRun} run, {results.TrialsReused} reused");
foreach (var file in results.Files)
    Console.WriteLine(file);
