using SweepCluster.Campaigns.Toml;
using SweepCluster.OwnModels;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads <c>model = "name"</c>, or the [model] of a user's own program or assembly.</summary>
internal sealed class ModelReader(Section root, string folder, Problems problems)
{
    public static readonly string[] Keys = ["command", "stream", "timeout", "assembly", "class", "files", "retries"];

    public ChosenModel? Read(IReadOnlyList<IModel> models)
    {
        var known = models.Select(model => model.Name).ToArray();
        if (!root.Has("model"))
            root.Complain(
                "model",
                "the campaign names no model: add model = \"NAME\", or a [model] table for your own"
            );
        else if (root["model"] is TableNode)
            return ReadOwn(root.Inner("model", Keys)!);
        else if (root.Text("model") is not { } name)
            return null;
        else if (models.FirstOrDefault(model => model.Name == Names.Find(name, known)) is { } model)
            return new ChosenModel(new BuiltInSource(model.Name, model.Version), model, root["model"]!.Origin);
        else
            root.Complain("model", Wording.Unknown("model", name, known));

        return null;
    }

    private ChosenModel? ReadOwn(Section section)
    {
        if (section.Has("command") == section.Has("assembly"))
        {
            problems.Add(section.Origin, "[model] needs either a command or an assembly");
            return null;
        }

        var key = section.Has("command") ? "command" : "assembly";
        var files = new ModelFiles(folder);
        foreach (var file in section.Texts("files") ?? [])
            Attempt(section, "files", () => files.Add(file));

        ChosenModel? chosen = null;
        Attempt(section, key, () =>
            chosen = key == "command" ? ReadProgram(section, files) : ReadAssembly(section, files)
        );
        var retries = (int)(section.Whole("retries", 0, 100) ?? 0);
        return chosen is null ? null : chosen with { Source = chosen.Source with { Retries = retries } };
    }

    private ChosenModel ReadProgram(Section section, ModelFiles files)
    {
        var (command, origin) = (new CommandReader(section["command"]!, problems), section["command"]!.Origin);
        var placeholders = new CommandTemplate(command.Words)
            .Placeholders.Select(placeholder => placeholder.Name)
            .Distinct();
        foreach (var word in command.Words)
            files.AddIfPresent(word.Text);

        var timeout = section["timeout"] is ScalarNode written ? Durations.Parse(written.Value.ToString()) : null;
        if (section.Has("timeout") && timeout is null)
            section.Complain("timeout", $"timeout must be {Durations.Examples}, not {section["timeout"]}");
        if (section.Has("class"))
            section.Complain("class", "class goes with an assembly, not with a command");

        var source = new ProgramSource(command.Words, section.Flag("stream") ?? false, timeout)
        {
            Files = files.Hash(),
        };
        return new ChosenModel(source, new ProgramModel(source, files.Folder), origin)
        {
            Conditions = command.Conditions,
            Placeholders =
            [
                .. placeholders.Select(name => new UsedName(
                    name,
                    origin,
                    "the command",
                    " (write {{ and }} for plain braces)"
                )),
            ],
        };
    }

    private static ChosenModel? ReadAssembly(Section section, ModelFiles files)
    {
        foreach (var key in new[] { "stream", "timeout" }.Where(section.Has))
            section.Complain(key, $"{key} goes with a command; a .NET model runs inside the worker");
        if (section.Text("assembly") is not { } written)
            return null;

        var path = files.Add(written, "; build it first");
        foreach (var dependency in ModelAssembly.Dependencies(files.Folder, path))
            files.Add(dependency);

        var source = new AssemblySource(path, section.Text("class") ?? "") { Files = files.Hash() };
        return new ChosenModel(source, ModelAssembly.Load(source, files.Folder)(), section["assembly"]!.Origin);
    }

    private static void Attempt(Section section, string key, Action read)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is SweepException or IOException or UnauthorizedAccessException)
        {
            section.Complain(key, error.Message);
        }
    }
}
