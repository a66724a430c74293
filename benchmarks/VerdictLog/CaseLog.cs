using System.Text.RegularExpressions;

namespace VerdictLog;

/// <summary>
/// Writes the result of one case. A line starts with N if it holds numbers and enumerations, and with W if it holds
/// wording. Each line names its case, so a diff needs no context.
/// </summary>
internal sealed partial class CaseLog(TextWriter file, string name, string scratch)
{
    public void Write(object result)
    {
        switch (result)
        {
            case Verdict verdict:
                WriteVerdict(verdict);
                break;
            case Plan plan:
                Numbers("outcome", "Planned");
                WritePlan("plan", plan);
                Words("message", plan.ToString());
                break;
            default:
                Numbers("outcome", "Threw");
                WriteException((Exception)result);
                break;
        }
    }

    // The project is built with invariant globalization, so this has round-trip digits on every machine.
    private static string Show(double? value) => value is { } number ? $"{number:R}" : "none";

    [GeneratedRegex(@"(?<![\w\[.])-?\d+(,\d{3})*(\.\d+)?(e[-+]?\d+)?|(?<=^\[)-?[\d.]+(e[-+]?\d+)?")]
    private static partial Regex Numeral();

    private void WriteVerdict(Verdict verdict)
    {
        Numbers("outcome", $"{verdict.Outcome} assurance={verdict.Assurance} alpha={Show(verdict.Alpha)}");
        Numbers("run", $"estimate={Show(verdict.Estimate)} steps={verdict.Steps} seed={verdict.Seed}");
        Words("check", verdict.Check);
        Words("reason", verdict.Reason);
        if (verdict.Plan is { } plan)
        {
            WritePlan("plan", plan);
        }

        foreach (var (index, finding) in verdict.Findings.Index())
        {
            WriteFinding($"finding {index}", finding);
        }

        if (verdict.Exception is { } error)
        {
            WriteException(error);
        }

        foreach (var note in verdict.Notes)
        {
            Words("note", note);
        }

        Words("message", verdict.ToString());
    }

    private void WritePlan(string label, Plan plan)
    {
        var lengths = $"chains={plan.Chains} burnIn={plan.BurnIn} stepsPerChain={plan.StepsPerChain}";
        Numbers(label, $"assurance={plan.Assurance} {lengths} pilot={plan.PilotSteps} total={plan.TotalSteps}");
        Words($"{label} bound", plan.Bound);
        foreach (var (index, input) in plan.Inputs.Index())
        {
            // An input's value is public only as text, so its numerals are picked out.
            var numerals = Numeral().Matches($"{input.Value} {input.Margin}").Select(match => match.Value);
            Numbers($"{label} input {index}", string.Join(' ', numerals.Prepend($"{input.Source}")));
            Words($"{label} input {index}", $"name={input.Name}; value={input.Value}; margin={input.Margin}");
        }

        foreach (var (index, part) in plan.Parts.Index())
        {
            WritePlan($"{label} part {index}", part);
        }
    }

    private void WriteFinding(string label, Finding finding)
    {
        var claim = $"expected={Show(finding.Expected)} tolerance={Show(finding.Tolerance)}";
        var interval = $"lower={Show(finding.Lower)} upper={Show(finding.Upper)}";
        Numbers(label, $"{finding.Outcome} estimate={Show(finding.Estimate)} {claim} {interval}");
        Words(label, $"name={finding.Name}; detail={finding.Detail}");
    }

    private void WriteException(Exception error)
    {
        Numbers("exception", error.GetType().Name);
        Words("exception", error.Message);
    }

    private void Numbers(string label, string text) => file.WriteLine($"N {name} | {label}: {text}");

    private void Words(string label, string text)
    {
        foreach (var line in text.Replace(scratch, "SCRATCH").ReplaceLineEndings("\n").Split('\n'))
        {
            file.WriteLine($"W {name} | {label}: {line}");
        }
    }
}
