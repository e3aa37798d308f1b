using System.Collections;
using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace SweepCluster.OwnModels;

/// <summary>A running program, with all that it starts. One thread feeds it and reads both of its outputs.</summary>
internal sealed class ChildProcess : IDisposable
{
    /// <summary>How soon an exit is noticed when something that the program started still holds its pipes.</summary>
    private const int PollMilliseconds = 50;

    /// <summary>A write of this size to a pipe with room never blocks (POSIX's least PIPE_BUF).</summary>
    private const int AtomicWrite = 512;

    private static readonly nint[] ProgramEnvironment = Posix.NativeList(
        Environment
            .GetEnvironmentVariables()
            .Cast<DictionaryEntry>()
            .Where(variable => variable.Key is not ("PGPASSWORD" or "PYTHONUNBUFFERED"))
            .Select(variable => $"{variable.Key}={variable.Value}")
            .Append("PYTHONUNBUFFERED=1")
    );

    private readonly AnonymousPipeServerStream _input = new(PipeDirection.Out);
    private readonly AnonymousPipeServerStream _output = new(PipeDirection.In);
    private readonly AnonymousPipeServerStream _error = new(PipeDirection.In);
    private readonly Posix.Watch[] _watches;
    private readonly int _childInput;
    private ReadOnlyMemory<byte> _unsent;
    private int? _exit;

    /// <exception cref="System.ComponentModel.Win32Exception">It could not be started.</exception>
    public ChildProcess(string[] command, string folder)
    {
        _childInput = DescriptorOf(_input.ClientSafePipeHandle);
        int[] streams =
        [
            _childInput,
            DescriptorOf(_output.ClientSafePipeHandle),
            DescriptorOf(_error.ClientSafePipeHandle),
        ];
        var failure = Posix.Spawn(out var pid, command, ProgramEnvironment, folder, streams);
        Id = pid;
        _output.DisposeLocalCopyOfClientHandle();
        _error.DisposeLocalCopyOfClientHandle();
        _watches =
        [
            new(DescriptorOf(_output.SafePipeHandle), Posix.Readable),
            new(DescriptorOf(_error.SafePipeHandle), Posix.Readable),
            new(-1, Posix.Writable),
        ];
        if (failure == 0)
            return;

        ClosePipes();
        throw new System.ComponentModel.Win32Exception(failure);
    }

    /// <summary>Also the id of its process group.</summary>
    public int Id { get; }

    /// <summary>Whether something that was sent is still waiting to be read.</summary>
    public bool HasUnreadInput => !_unsent.IsEmpty || Posix.Poll([new(_childInput, Posix.Readable)], 1, 0) > 0;

    public void Send(ReadOnlyMemory<byte> bytes)
    {
        _unsent = bytes;
        Feed();
    }

    public void CloseInput() => _input.SafePipeHandle.Dispose();

    /// <summary>Passes on the next output that there is. False once there will be no more.</summary>
    public bool ReadOutput(ProgramOutput output, byte[] buffer)
    {
        if (_watches[0].Descriptor < 0 && _watches[1].Descriptor < 0)
            return false;

        var ready = Posix.Poll(_watches, 3, PollMilliseconds);
        if (ready == 0 && Posix.HasEnded(Id, wait: false))
            return Posix.Poll(_watches, 2, 0) > 0;

        if (ready > 0 && _watches[0].Happened != 0)
            output.AddOutput(Drain(ref _watches[0], buffer));
        if (ready > 0 && _watches[1].Happened != 0)
            output.AddError(Drain(ref _watches[1], buffer));
        if (ready > 0 && _watches[2].Happened != 0)
            Feed();

        return true;
    }

    public void AwaitEnd() => Posix.HasEnded(Id, wait: true);

    /// <summary>
    /// Ends it and its descendants, even those that left its group. Safe from any thread before Finish.
    /// </summary>
    public void Kill()
    {
        try
        {
            using var process = Process.GetProcessById(Id);
            process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or AggregateException)
        {
            // It has ended already, or some descendant is not ours to end.
        }

        _ = Posix.Kill(-Id, Posix.SigKill);
    }

    /// <summary>Ends what is left of its group, and returns its exit code, or minus the signal that ended it.</summary>
    public int Finish()
    {
        if (_exit is null)
            _ = Posix.Kill(-Id, Posix.SigKill);

        return _exit ??= Posix.Reap(Id);
    }

    public void Dispose()
    {
        Finish();
        ClosePipes();
    }

    private static int DescriptorOf(SafeHandle handle) => (int)handle.DangerousGetHandle();

    private static ReadOnlySpan<byte> Drain(ref Posix.Watch watch, byte[] buffer)
    {
        var count = (int)Posix.Read(watch.Descriptor, buffer, buffer.Length);
        if (count == 0 || (count < 0 && !Posix.WasInterrupted()))
            watch.Descriptor = -1;

        return buffer.AsSpan(0, Math.Max(count, 0));
    }

    private void Feed()
    {
        var input = DescriptorOf(_input.SafePipeHandle);
        if (Posix.Poll([new(input, Posix.Writable)], 1, 0) > 0)
            _unsent = _unsent[
                (int)Math.Max(0, Posix.Write(input, _unsent.Span, Math.Min(_unsent.Length, AtomicWrite)))..
            ];

        _watches[2].Descriptor = _unsent.IsEmpty ? -1 : input;
    }

    private void ClosePipes()
    {
        _input.DisposeLocalCopyOfClientHandle();
        _input.Dispose();
        _output.Dispose();
        _error.Dispose();
    }
}
