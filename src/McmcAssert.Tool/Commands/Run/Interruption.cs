using System.Runtime.InteropServices;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>
/// Turns Ctrl-C and its kin into a cancellation, so that children are ended and temporary files removed before the tool
/// exits.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private static readonly (PosixSignal Signal, int Number)[] Signals =
        [(PosixSignal.SIGHUP, 1), (PosixSignal.SIGINT, 2), (PosixSignal.SIGQUIT, 3), (PosixSignal.SIGTERM, 15)];

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() => registrations = Array.ConvertAll(
        Signals, known => PosixSignalRegistration.Create(known.Signal, context => Interrupt(context, known.Number)));

    public CancellationToken Token => source.Token;

    /// <summary>The code by which shells report this signal.</summary>
    public int ExitCode { get; private set; }

    // The source is left alone, since a handler may still be running. It has no timer.
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Interrupt(PosixSignalContext context, int number)
    {
        context.Cancel = true;
        ExitCode = 128 + number;
        source.Cancel();
    }
}
