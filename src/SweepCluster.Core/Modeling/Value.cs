namespace SweepCluster;

/// <summary>A number, a text or a flag. Spelling is gone: 3, 3.0 and 3e0 are one value.</summary>
internal readonly record struct Value
{
    private static readonly object FlagMark = new();

    // Null for a number, so that the value is two words and needs no boxing.
    private readonly object? _textOrMark;

    private Value(double number, object? textOrMark) => (Number, _textOrMark) = (number, textOrMark);

    /// <summary>The number itself, or 1 and 0 for a flag.</summary>
    public double Number { get; }

    public string? Text => _textOrMark as string;
    public bool IsNumber => _textOrMark is null;
    public bool IsFlag => ReferenceEquals(_textOrMark, FlagMark);

    /// <summary>Undefined: an empty cell in a table.</summary>
    public static Value Missing => Of(double.NaN);

    public bool IsMissing => double.IsNaN(Number);

    // Adding zero turns -0 into 0.
    public static Value Of(double number) => new(number + 0.0, null);

    public static Value Of(string text) => new(0, text);

    public static Value Of(bool flag) => new(flag ? 1 : 0, FlagMark);

    public override string ToString() => Text ?? (IsFlag ? (Number != 0 ? "true" : "false") : Numbers.Format(Number));

    public string ToToml() => Text is { } text ? Wording.Quote(text) : ToString();
}
