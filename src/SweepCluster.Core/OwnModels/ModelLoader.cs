using SweepCluster.Equations;
using SweepCluster.Trials;

namespace SweepCluster.OwnModels;

internal static class ModelLoader
{
    /// <summary>
    /// A way to make the instance of the model that each thread needs, given the GPUs that are its own.
    /// </summary>
    /// <param name="files">The folder that holds the shipped files.</param>
    public static Func<string?, IModel> Load(TrialSpec trialSpec, string files, IReadOnlyList<IModel> builtIn) =>
        trialSpec.Model switch
        {
            ProgramSource => devices => new ProgramModel(trialSpec, files, devices),
            AssemblySource assembly when ModelAssembly.Load(assembly, files) is var make => _ => make(),
            EquationsSource equations when new EquationsModel(equations.System, trialSpec) is var model => _ => model,
            BuiltInSource wanted => builtIn.FirstOrDefault(model => model.Name == wanted.Model) switch
            {
                { } model when model.Version == wanted.Version => _ => model,
                var other => throw new SweepException(
                    $"the campaign needs {wanted.Identity}, and this worker has "
                        + (other is null ? "no such model" : $"version {other.Version}")
                ),
            },
            _ => throw new ArgumentOutOfRangeException(nameof(trialSpec)),
        };
}
