namespace SweepCluster.Campaigns.Toml;

/// <summary>
/// Reads one table whose keys are known, in any letter case. A value of the wrong kind is noted as a problem, and
/// reads as absent.
/// </summary>
internal sealed class Section
{
    private readonly Dictionary<string, Node> _entries = [];
    private readonly Problems _problems;

    public Section(TableNode table, Problems problems, params string[] keys)
    {
        (Origin, _problems) = (table.Origin, problems);
        foreach (var (key, node) in table.Entries)
        {
            if (Names.Find(key, keys) is not { } known)
                problems.Add(node.Origin, Wording.Unknown("key", key, problems.HasRoom ? keys : []));
            else if (!_entries.TryAdd(known, node))
                problems.Add(node.Origin, $"{known} is given twice");
        }
    }

    public Origin Origin { get; }

    public Node? this[string key] => _entries.GetValueOrDefault(key);

    public bool Has(string key) => _entries.ContainsKey(key);

    public void Complain(string key, string message) => _problems.Add(this[key]?.Origin ?? Origin, message);

    public void Require(string what, params string[] keys)
    {
        foreach (var key in keys.Where(key => !Has(key)))
            _problems.Add(Origin, $"{what} needs {Wording.Quote(key)}");
    }

    public string? Text(string key) =>
        this[key] is ScalarNode { Value.Text: { } text } ? text : Refuse<string>(key, "text in quotes");

    public bool? Flag(string key) =>
        this[key] is ScalarNode scalar && bool.TryParse(scalar.Value.ToString(), out var flag)
            ? flag
            : Refuse<bool?>(key, "true or false");

    public double? Number(string key) =>
        this[key] is ScalarNode { Number: { } number } && double.IsFinite(number)
            ? number
            : Refuse<double?>(key, "a number");

    public double? Positive(string key) =>
        this[key] is ScalarNode { Number: > 0 and < double.PositiveInfinity } scalar
            ? scalar.Number
            : Refuse<double?>(key, "a number above 0");

    public long? Whole(string key, long min, long max = long.MaxValue)
    {
        var scalar = this[key] as ScalarNode;
        var whole = scalar?.Whole ?? (scalar?.Number is { } number && double.IsInteger(number) ? (long)number : null);
        if (whole >= min && whole <= max)
            return whole;

        return Refuse<long?>(
            key,
            "a whole number"
                + (min, max) switch
                {
                    (long.MinValue, _) => "",
                    (_, long.MaxValue) => $" of at least {min}",
                    _ => $" from {min} up to the limit of {Wording.Thousands(max)}",
                }
        );
    }

    public string? Choice(string key, params string[] choices) =>
        (this[key] is ScalarNode { Value.Text: { } text } ? Names.Find(text, choices) : null)
        ?? Refuse<string>(key, Wording.Either(choices.Select(Wording.Quote)));

    /// <summary>A list of texts; a single one needs no brackets.</summary>
    public string[]? Texts(string key) =>
        this[key] switch
        {
            ScalarNode { Value.Text: { } text } => [text],
            ListNode list when list.Items.All(item => item is ScalarNode { Value.Text: not null }) =>
            [
                .. list.Items.Select(item => ((ScalarNode)item).Value.Text!),
            ],
            _ => Refuse<string[]>(key, "a list of texts in quotes"),
        };

    /// <summary>Reads each text of a list. What goes wrong with one is noted at the key.</summary>
    public string[] EachText(string key, Func<string, string> read) =>
        [.. (Texts(key) ?? []).Select(text => Attempt(key, () => read(text))).OfType<string>().Distinct()];

    /// <summary>Null if the work fails, which is noted at the key.</summary>
    public T? Attempt<T>(string key, Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is SweepException or IOException or UnauthorizedAccessException)
        {
            Complain(key, error.Message);
            return null;
        }
    }

    public TimeSpan? Duration(string key) =>
        (this[key] is ScalarNode written ? Durations.Parse(written.Value.ToString()) : null)
        ?? Refuse<TimeSpan?>(key, Durations.Examples);

    public TableNode? Table(string key) => this[key] as TableNode ?? Refuse<TableNode>(key, $"a table, [{key}]");

    public Section? Inner(string key, params string[] keys) =>
        Table(key) is { } table ? new(table, _problems, keys) : null;

    /// <summary>The tables of [[key]]; a single [key] is taken for one of them.</summary>
    public Section[] Inners(string key, params string[] keys) =>
        this[key] switch
        {
            TableNode table => [new(table, _problems, keys)],
            ListNode list when list.Items.All(item => item is TableNode) =>
            [
                .. list.Items.Select(item => new Section((TableNode)item, _problems, keys)),
            ],
            _ => Refuse<Section[]>(key, $"tables, each headed [[{key}]]") ?? [],
        };

    private T? Refuse<T>(string key, string expected)
    {
        if (this[key] is { } node)
            _problems.Add(node.Origin, $"{key} must be {expected}, not {node}");

        return default;
    }
}
