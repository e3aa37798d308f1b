using System.Buffers;
using System.Text;

namespace SweepCluster.OwnModels;

/// <summary>What matters of a program's two outputs, in bounded memory however much it prints.</summary>
internal sealed class ProgramOutput
{
    private const int TailBytes = 600;

    private readonly ArrayBufferWriter<byte> _line = new();
    private List<(string Name, double Value)>? _object;
    private double? _number;
    private byte[] _lastLine = [];
    private byte[] _errorTail = [];
    private bool _lineOverflows;
    private bool _resultOverflowed;

    /// <summary>How many lines could be a result. In a stream, each trial must have exactly one.</summary>
    public int Answers { get; private set; }

    /// <summary>The end of standard error, on one line.</summary>
    public string ErrorTail =>
        string.Join(
            " | ",
            Encoding
                .UTF8.GetString(_errorTail)
                .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        );

    public void Clear() =>
        (_object, _number, _lastLine, _errorTail, _resultOverflowed, Answers) = (null, null, [], [], false, 0);

    public void AddError(ReadOnlySpan<byte> bytes)
    {
        byte[] joined = [.. _errorTail, .. bytes[Math.Max(0, bytes.Length - TailBytes)..]];
        _errorTail = joined[Math.Max(0, joined.Length - TailBytes)..];
    }

    public void AddOutput(ReadOnlySpan<byte> bytes)
    {
        // A carriage return ends a line too: progress bars print nothing else.
        for (int end; (end = bytes.IndexOfAny("\r\n"u8)) >= 0; bytes = bytes[(end + 1)..])
        {
            Extend(bytes[..end]);
            EndLine();
        }

        Extend(bytes);
    }

    /// <summary>Takes what is left as a whole line, as at the end of the output.</summary>
    public void EndLine()
    {
        var line = _line.WrittenSpan.Trim(" \t"u8);
        line = line.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line;
        if (!line.IsEmpty)
            Interpret(line);

        _line.ResetWrittenCount();
        _lineOverflows = false;
    }

    /// <summary>Reports the measures, or returns why there are none.</summary>
    public string? ReportTo(Trial trial)
    {
        if (_resultOverflowed)
            return $"its result is longer than the limit of {Limits.OutputLineBytes / Limits.MiB} MiB for a line";

        if (_object is null && _number is null)
        {
            return _lastLine.Length == 0
                ? "it printed no result"
                : "it printed no JSON object or number; "
                    + $"its last line was {Wording.Quote(Encoding.UTF8.GetString(_lastLine))}";
        }

        foreach (var (name, value) in _object ?? [])
            trial.Report(name, value);
        if (_number is { } number && _object?.Exists(measure => measure.Name == "value") is not true)
            trial.Report("value", number);

        return null;
    }

    private void Extend(ReadOnlySpan<byte> bytes)
    {
        var room = Limits.OutputLineBytes - _line.WrittenCount;
        _lineOverflows |= bytes.Length > room;
        _line.Write(bytes[..Math.Min(bytes.Length, room)]);
    }

    private void Interpret(ReadOnlySpan<byte> line)
    {
        _number = _lineOverflows ? null : ResultLine.AsNumber(line);
        var measures = _lineOverflows ? null : ResultLine.AsObject(line);
        var overflowed = _lineOverflows && line[0] == '{';
        if (measures is null && _number is null && !overflowed)
        {
            _lastLine = line[..Math.Min(line.Length, TailBytes)].ToArray();
            return;
        }

        (_object, _resultOverflowed) = (measures ?? _object, overflowed);
        Answers++;
    }
}
