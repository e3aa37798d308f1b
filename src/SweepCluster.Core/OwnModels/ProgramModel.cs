using System.Buffers;
using System.ComponentModel;
using System.Text;
using System.Text.Json;
using SweepCluster.Trials;

namespace SweepCluster.OwnModels;

/// <summary>
/// A user's program as a model: started for each trial, or once and then asked for one after another.
/// </summary>
/// <param name="files">The folder that holds the shipped files.</param>
internal sealed class ProgramModel(ProgramSource source, string files) : IModel, IDisposable
{
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromMilliseconds(500);

    private readonly CommandTemplate _command = new(source.Command);
    private readonly bool _needsFile = new CommandTemplate(source.Command).Placeholders.Any(placeholder =>
        placeholder.Name == Placeholder.ParametersFile
    );
    private readonly ProgramOutput _output = new();
    private readonly byte[] _buffer = new byte[1 << 16];
    private TrialFolder? _trialFolder;
    private ChildProcess? _child;
    private string[] _running = [];

    public string Name => source.Name;
    public IReadOnlyList<Parameter> Parameters => [];

    /// <summary>Why the command cannot be filled in with these values.</summary>
    public string? Misuse(Arguments arguments) =>
        _command.Misuse(arguments) is { } misuse ? $"the command {misuse}" : null;

    /// <summary>What to type, in the campaign's folder, to run one trial.</summary>
    public string ByHand(Trial trial)
    {
        var command = string.Join(' ', CommandFor(trial).Select(Wording.ForShell));
        var request = (bool nested) =>
            $"printf '%s\\n' {Wording.ForShell(Encoding.UTF8.GetString(ParameterJson.Of(trial, nested).Span).TrimEnd())}";
        return (_needsFile ? $"{request(true)} > {ParameterJson.FileName}; " : "")
            + (source.Stream ? $"{request(false)} | " : "")
            + command;
    }

    public void Run(Trial trial)
    {
        if (Misuse(trial) is { } misuse)
        {
            trial.Fail(misuse);
            return;
        }
        var command = CommandFor(trial);
        if (command.Any(word => word.Contains('\0')))
        {
            trial.Fail("a command line cannot hold a NUL character");
            return;
        }

        if (!_running.AsSpan().SequenceEqual(command))
            Dismiss();

        var problem = Ask(trial, command);
        trial.Cancellation.ThrowIfCancellationRequested();
        if (problem is not null)
        {
            // The folder's name is left out, so that the reason is the same on every worker.
            var tail = _output.ErrorTail.Replace(_trialFolder!.Folder + "/", "");
            trial.Fail(tail.Length == 0 ? problem : $"{problem}: {tail}");
        }
    }

    public void Dispose()
    {
        Dismiss();
        _trialFolder?.Dispose();
    }

    private string[] CommandFor(Trial trial)
    {
        var command = _command.Fill(trial);
        if (!command[0].Contains('/') && source.Files.Any(file => file.Path == command[0]))
            command[0] = "./" + command[0];

        return command;
    }

    /// <summary>Runs the trial, and returns what went wrong.</summary>
    private string? Ask(Trial trial, string[] command)
    {
        var isFresh = _child is null;
        var child = _child ??= Start(command, trial);
        _output.Clear();
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(trial.Cancellation);
        limit.CancelAfter(source.Timeout ?? Timeout.InfiniteTimeSpan);
        bool answered;
        using (limit.Token.Register(child.Kill))
            answered = Exchange(child, trial, limit.Token);

        if (answered && _output.Answers == 1 && !limit.IsCancellationRequested)
            return _output.ReportTo(trial);

        var neverRead = source.Stream && child.HasUnreadInput;
        var exit = End();
        if (limit.IsCancellationRequested)
            return $"timed out after {Durations.Format(source.Timeout?.TotalSeconds ?? 0)}";
        if (answered)
            return "it answered with more than one line";

        // A program that ended after its last answer is no fault of this trial.
        return neverRead && !isFresh ? Ask(trial, command) : Explain(exit, trial);
    }

    /// <summary>Returns true if a stream has answered, and false once the program has ended.</summary>
    private bool Exchange(ChildProcess child, Trial trial, CancellationToken limit)
    {
        if (source.Stream)
            child.Send(ParameterJson.Of(trial, nested: false));
        else
            child.CloseInput();

        while (!limit.IsCancellationRequested && child.ReadOutput(_output, _buffer))
        {
            if (source.Stream && _output.Answers > 0)
                return true;
        }

        child.AwaitEnd();
        return false;
    }

    private string? Explain(int exit, Trial trial)
    {
        const int notFound = 127,
            hangUp = 1,
            interrupt = 2,
            terminate = 15;
        if (exit == notFound && _output.ErrorTail.Split(':')[0] is "env" or "/usr/bin/env")
            throw new SweepException($"cannot start {Wording.Quote(source.Command[0].Text)}: {_output.ErrorTail}");

        // A batch system signals every process of a run at once. If the worker is stopping too, this is no failure.
        if (-exit is hangUp or interrupt or terminate)
            trial.Cancellation.WaitHandle.WaitOne(TimeToLeave);

        return exit < 0 ? $"killed by signal {-exit}"
            : exit > 0 ? $"exit code {exit}"
            : _output.ReportTo(trial);
    }

    private ChildProcess Start(string[] command, Trial trial)
    {
        if (OperatingSystem.IsWindows())
            throw new SweepException("programs are run on Linux and macOS only; on Windows, use WSL");

        try
        {
            (_trialFolder ??= new TrialFolder(files, source.Files)).Reset();
            if (_needsFile)
                File.WriteAllBytes(
                    Path.Combine(_trialFolder.Folder, ParameterJson.FileName),
                    ParameterJson.Of(trial, nested: true).Span
                );
            var child = new ChildProcess(_running = command, _trialFolder.Folder);
            _trialFolder.Watch(child);
            return child;
        }
        catch (Exception error) when (error is Win32Exception or IOException or UnauthorizedAccessException)
        {
            throw new SweepException($"cannot start {Wording.Quote(command[0])}: {error.Message}", error);
        }
    }

    private int End()
    {
        using var child = _child!;
        _child = null;
        _output.EndLine();
        _trialFolder!.Watch(null);
        return child.Finish();
    }

    /// <summary>Tells a stream that there are no more trials, and gives it a moment to leave by itself.</summary>
    private void Dismiss()
    {
        if (_child is null)
            return;

        _child.CloseInput();
        using (var patience = new CancellationTokenSource(TimeToLeave))
        using (patience.Token.Register(_child.Kill))
            _child.AwaitEnd();

        End();
    }
}
