using SweepCluster.Campaigns.Toml;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads and checks a campaign, and throws all of its problems at once.</summary>
internal sealed class CampaignReader
{
    public static readonly string[] Keys =
    [
        "name",
        "model",
        "seed",
        "parameters",
        "ensemble",
        "design",
        "refine",
        "fit",
        "figure",
    ];

    public static readonly string[] EnsembleKeys =
    [
        "replicates",
        "average_over",
        "skip_invalid",
        "common_seeds",
        "keep_trials",
        "target_se",
        "min_replicates",
    ];

    public static readonly string[] RefineKeys = ["axis", "measure", "jump", "resolution"];

    private const int DefaultMinReplicates = 64;

    private readonly Problems _problems = new();
    private readonly CampaignText _source;
    private readonly Section _root;
    private readonly Section _ensemble;

    private CampaignReader(CampaignText source)
    {
        var tree = TomlTree.Parse(Names.QuoteGreekKeys(source.Text), source.Path);
        foreach (var setting in source.Settings)
            SetOption.Apply(tree, setting);

        _source = source;
        _root = new Section(tree, _problems, Keys);
        _ensemble = _root.Inner("ensemble", EnsembleKeys) ?? new Section(new TableNode(tree.Origin), _problems);
    }

    /// <param name="models">Those that <c>model = "name"</c> can name.</param>
    public static Campaign Read(CampaignText source, IReadOnlyList<IModel> models) =>
        new CampaignReader(source).Read(models);

    private Campaign Read(IReadOnlyList<IModel> models)
    {
        var name = ReadName();
        var seed = _root.Whole("seed", long.MinValue) ?? 0;
        var chosen = new ModelReader(_root, _source.Folder, _problems).Read(models);
        var names = new ParameterNames(chosen?.Parameters, _problems) { Spellings = chosen?.Placeholders ?? [] };
        var forms = ReadParameters(names);
        var design = new DesignReader(_root, _source, names, _problems).Read(forms, seed);
        if (names.AreComplete)
        {
            names.RequireThoseWithoutDefault(_root["parameters"]?.Origin ?? _root.Origin);
            chosen?.CheckPlaceholders(names.All, _problems);
        }

        var builder = new GridBuilder(forms, design, _problems);
        var lookup = new NameLookup(builder, names, chosen?.Model, _ensemble, _problems);
        var ensemble = ReadEnsemble(lookup);
        var (skipInvalid, commonSeeds) = (
            _ensemble.Flag("skip_invalid") ?? false,
            _ensemble.Flag("common_seeds") ?? false
        );
        var keepTrials = _ensemble.Flag("keep_trials") ?? chosen?.Source is ProgramSource or AssemblySource;
        var grid = builder.Build(lookup.Averaged, ensemble.Replicates, _ensemble["replicates"]?.Origin ?? _root.Origin);
        var refine = ReadRefine(builder, lookup);
        var outputs = new OutputReader(_root, lookup);
        var (fits, figures) = (outputs.ReadFits(), outputs.ReadFigures());
        _problems.ThrowIfAny();

        var model = chosen!.Model;
        Column[] columns = [.. builder.Columns.Select(parameter => new Column(parameter.Name, parameter.Default))];
        Draw[] draws = [.. forms.OfType<DrawnForm>().Select(form => form.Draw)];
        var trialSpec = new TrialSpec(chosen.Source, seed, commonSeeds, keepTrials, columns, draws);
        var plan = new Plan(
            name,
            trialSpec,
            grid!,
            ensemble,
            refine,
            [.. model.Measures.Select(measure => measure.Name)]
        );
        plan = plan with
        {
            Grid = builder.Screen(plan, model, skipInvalid, _root["parameters"]?.Origin ?? _root.Origin),
        };
        _problems.ThrowIfAny();
        return new Campaign(_source, plan, model, fits, figures);
    }

    private string ReadName()
    {
        var name = _root.Text("name") ?? Path.GetFileNameWithoutExtension(_source.Path);
        if (!Names.SuitsAFile(name))
            _root.Complain("name", $"the name {Wording.Quote(name)} must suit a folder: no slashes, up to 100 letters");

        return name;
    }

    private List<ParameterForm> ReadParameters(ParameterNames names)
    {
        var forms = new List<ParameterForm>();
        foreach (var (key, node) in _root.Table("parameters")?.Entries ?? [])
        {
            if (
                names.Claim(key, node.Origin) is { } parameter
                && new FormReader(parameter, node, _problems).Read() is { } form
            )
                forms.Add(form);
        }

        return forms;
    }

    private Ensemble ReadEnsemble(NameLookup lookup)
    {
        var targets = new List<Target>();
        foreach (var (key, node) in _ensemble.Table("target_se")?.Entries ?? [])
        {
            if (node is not ScalarNode { Number: > 0 and { } error })
                _problems.Add(node.Origin, $"the target for {Wording.Quote(key)} must be a number above 0, not {node}");
            else if (lookup.Measure(key, node.Origin) is { } measure)
                targets.Add(new Target(measure, error));
        }

        if (_ensemble.Has("target_se") && !_ensemble.Has("replicates"))
            _ensemble.Complain("target_se", "target_se needs replicates, the most that a point may have");

        var replicates = _ensemble.Whole("replicates", 1) ?? 1;
        var fewest = _ensemble.Whole("min_replicates", 2, Limits.Trials) ?? DefaultMinReplicates;
        return new Ensemble(replicates, fewest, [.. targets]);
    }

    private Refine? ReadRefine(GridBuilder builder, NameLookup lookup)
    {
        if (_root.Inner("refine", RefineKeys) is not { } section)
            return null;

        section.Require("[refine]", RefineKeys);
        var (jump, resolution) = (section.Positive("jump"), section.Positive("resolution"));
        if (
            (lookup.Column(section, "axis", numeric: true), lookup.Measure(section, "measure"))
            is not
            ({ } column, { } measure)
        )
        {
            return null;
        }

        var parameter = builder.Columns[column];
        if (builder.Axes.FirstOrDefault(axis => axis.Parameter == parameter) is not { Count: > 1 } axis)
            section.Complain("axis", $"to be refined, {parameter.Name} must be an axis of at least two values");
        else if (!IsSorted(axis))
            section.Complain("axis", $"to be refined, the values of {parameter.Name} must be in order");

        return new Refine(column, measure, jump ?? 0, resolution ?? 0, parameter.Kind == ParameterKind.Integer);
    }

    private static bool IsSorted(ValuesForm axis) =>
        Enumerable.Range(1, axis.Count - 1).Select(i => axis.At(i).Number > axis.At(i - 1).Number).Distinct().Count()
        == 1;
}
