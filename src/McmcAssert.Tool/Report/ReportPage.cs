using McmcAssert.Results;

namespace McmcAssert.Tool.Report;

/// <summary>The whole page. It has no script, and loads nothing.</summary>
internal sealed record ReportPage(string Title, string Subtitle, IReadOnlyList<VerdictRecord> Verdicts)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    public Html Draws { get; init; } = Html.Empty;

    public string ToHtml()
    {
        var outcomes = Verdicts.Select(verdict => verdict.Outcome).ToList();
        var notes = Notes.Count == 0
            ? Html.Empty
            : Html.Of($"""<ul class="notes">{Notes.Select(note => Html.Of($"<li>{note}</li>"))}</ul>""");
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>MCMC report: {Title}</title>
            <style>
            {Style()}</style>
            </head>
            <body>
            <header>
            <div><h1>{Title}</h1><p>{Subtitle}</p></div>
            <strong class="badge {Outcomes.Word(Outcomes.Worst(outcomes))}">{Outcomes.Tally(outcomes)}</strong>
            </header>
            {notes}
            <h2>Verdicts</h2>
            {VerdictCards.Of(Verdicts)}
            {Draws}
            </body>
            </html>

            """).ToString();
    }

    private static Html Style()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return Html.Trusted(reader.ReadToEnd());
    }
}
