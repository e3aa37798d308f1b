namespace SweepCluster;

/// <summary>The store, the disk or the network failed. The message is written for the user.</summary>
public class SweepException : Exception
{
    internal SweepException(string message, Exception? cause = null)
        : base(message, cause) { }
}

/// <summary>The input is wrong, and nothing was run. The message has a line for each problem.</summary>
public sealed class InputException : SweepException
{
    internal InputException(params IEnumerable<string> problems)
        : base(string.Join('\n', problems)) { }
}
