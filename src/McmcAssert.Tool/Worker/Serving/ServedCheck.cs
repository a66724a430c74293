using System.Text.Json;
using System.Text.Json.Nodes;
using McmcAssert.Checks;
using McmcAssert.Configuration;
using McmcAssert.Running;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Worker.Serving;

/// <summary>One conversation with the worker that started the tool, from its greeting to the verdict.</summary>
internal static class ServedCheck
{
    /// <returns>The exit code.</returns>
    /// <exception cref="InvalidDataException">The worker did not greet, or speaks another version.</exception>
    public static int Run(Caller caller)
    {
        Vocabulary.Current = PythonWords.Vocabulary;
        caller.ReadGreeting();
        Verdict verdict;
        try
        {
            verdict = Judge(caller, caller.ReadCheck());
        }
        catch (Exception error)
        {
            Conclude(caller, "refused", new JsonObject(), Cli.Explain(error), error);
            return ExitCode.BadInput;
        }

        var fields = JsonOutput.ToNode(VerdictOutput.ToJson(verdict));
        fields["reason"] = PythonWords.Translate(verdict.Reason);
        Conclude(caller, "verdict", fields, PythonWords.Message(verdict), verdict.Exception);
        return ExitCode.Of(verdict.Outcome);
    }

    private static Verdict Judge(Caller caller, CheckRequest request)
    {
        var options = (request.Options ?? OptionsRequest.None).ToOptions();
        options = options with { Seed = options.Seed ?? Settings.Current.Seed ?? request.Site.DefaultSeed };
        Verdict? verdict = null;
        try
        {
            verdict = new ServedChecks(caller, request, options).Run();
        }
        catch (WorkerException error)
        {
            return Fail(new($"the sampler threw {nameof(WorkerException)} when first tried: {error.Message}", error));
        }
        catch when (caller.Breakdown is not null)
        {
            // It is reported below, whatever the check made of it.
        }

        return caller.Breakdown switch
        {
            null => verdict!,
            SamplerFaultException fault => Fail(fault),
            var breach => throw breach,
        };

        Verdict Fail(SamplerFaultException fault)
        {
            var run = new CheckRun(request.Check, request.Alpha, options with { StopEarly = false }, request.Site);
            run.Context.Advance(phase: "", verdict?.Steps ?? 0);
            return run.Judge(() => throw fault);
        }
    }

    private static void Conclude(Caller caller, string verb, JsonObject fields, string message, Exception? error)
    {
        fields["message"] = PythonWords.Translate(message);
        fields["error"] = (error?.GetBaseException() as WorkerException)?.Message;
        caller.Send($"{verb} {fields.ToJsonString(JsonSerializerOptions.Default)}");
    }
}
