using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SweepCluster.OwnModels;

/// <summary>Reads a line of a program's output as a result, if it is one.</summary>
internal static partial class ResultLine
{
    /// <summary>The numbers and booleans of a JSON object; null if the line is anything else.</summary>
    public static List<(string Name, double Value)>? AsObject(ReadOnlySpan<byte> line)
    {
        if (line is not [(byte)'{', .., (byte)'}'])
            return null;

        var mayLackNumbers = line.IndexOfAny("NI"u8) >= 0 || line.IndexOf("nan"u8) >= 0 || line.IndexOf("inf"u8) >= 0;
        return Parse(mayLackNumbers ? WithNulls(line) : line);
    }

    /// <summary>The value of a line that is one number; NaN if it says that the number is missing.</summary>
    public static double? AsNumber(ReadOnlySpan<byte> line)
    {
        if (line.Length is 0 or > 400)
            return null;
        if (double.TryParse(line, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return number;

        return line.Length <= "-Infinity".Length && WithNulls(line).AsSpan().SequenceEqual("null"u8)
            ? double.NaN
            : null;
    }

    private static List<(string, double)>? Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            var measures = new List<(string, double)>();
            var reader = new Utf8JsonReader(json);
            reader.Read();
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var name = reader.GetString()!;
                reader.Read();
                if (NumberAt(ref reader) is { } number)
                    measures.Add((name, number));
                reader.Skip();
            }

            return reader.Read() ? null : measures;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static double? NumberAt(ref Utf8JsonReader reader) =>
        reader.TokenType switch
        {
            JsonTokenType.Number => reader.TryGetDouble(out var number) ? number : double.NaN,
            JsonTokenType.Null => double.NaN,
            JsonTokenType.True => 1,
            JsonTokenType.False => 0,
            _ => null,
        };

    /// <summary>JSON has no words for these, but Python, R and C print them all the same.</summary>
    private static byte[] WithNulls(ReadOnlySpan<byte> line) =>
        Encoding.UTF8.GetBytes(
            StringOrMissing()
                .Replace(Encoding.UTF8.GetString(line), match => match.Value[0] == '"' ? match.Value : "null")
        );

    [GeneratedRegex("""("(?>\\.|[^"\\]+)*"?|-?\b(?:NaN|nan|NA|Infinity|Inf|inf)\b)""")]
    private static partial Regex StringOrMissing();
}
