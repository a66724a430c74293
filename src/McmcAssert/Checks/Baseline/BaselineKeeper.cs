using McmcAssert.Baselines;
using McmcAssert.Configuration;

namespace McmcAssert.Checks;

/// <summary>Reads and writes a check's baseline, and notes in its verdict what became of the files.</summary>
internal sealed class BaselineKeeper
{
    public const string KeptForWantOfDraws =
        "The baseline was kept. Measure on more draws; to replace it anyway, rename the received file.";

    private readonly CheckRun run;
    private readonly BaselineOptions options;
    private readonly BaselineFile file;

    /// <param name="fingerprint">Tells apart the samplers of a theory's rows.</param>
    public BaselineKeeper(CheckRun run, BaselineOptions options, Func<ulong> fingerprint)
    {
        (this.run, this.options) = (run, options);
        file = BaselineFile.For(options, run.Site, fingerprint);
        Stored = file.Read();
        run.Label = options.Name ?? Path.GetFileName(options.Path);
        run.Note($"The baseline is {file.Location}");
    }

    public static string HowToAccept => $"accept it with {Vocabulary.Current.Accept}, or rename the received file";

    /// <summary>Null if there is no baseline yet.</summary>
    public BaselineEntry[]? Stored { get; }

    public bool IsAccepting => options.Accept ?? Settings.Current.AcceptBaselines;

    public void Keep() => TryTo("An old received file could not be removed.", file.DiscardReceived);

    public bool TryAccept(BaselineEntry[] fresh) =>
        TryTo("The new baseline could not be written.", () => file.Accept(fresh));

    public void Receive(BaselineEntry[] fresh)
    {
        if (TryTo("This run could not be saved as a received file.", () => file.Receive(fresh)))
        {
            run.Note($"This run is in {file.Received}");
        }
    }

    /// <summary>A folder that is read-only or full is worth a note, and is no reason to lose the verdict.</summary>
    private bool TryTo(string otherwise, Action write)
    {
        try
        {
            write();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            run.Note($"{otherwise} {error.Message}");
            return false;
        }
    }
}
