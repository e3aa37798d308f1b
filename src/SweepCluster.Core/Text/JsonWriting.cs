using System.Text.Json;

namespace SweepCluster;

internal static class JsonWriting
{
    /// <summary>Writes numbers as the CSV files spell them, and what is undefined as null.</summary>
    public static void WriteValue(this Utf8JsonWriter json, string name, Value value)
    {
        json.WritePropertyName(name);
        if (value.Text is { } text)
            json.WriteStringValue(text);
        else if (double.IsFinite(value.Number))
            json.WriteRawValue(value.ToString(), skipInputValidation: true);
        else
            json.WriteNullValue();
    }
}
