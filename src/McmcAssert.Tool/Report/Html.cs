using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace McmcAssert.Tool.Report;

/// <summary>
/// Markup. Whatever is interpolated into it is escaped unless it is markup itself, so a user's text stays text.
/// </summary>
internal sealed class Html
{
    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty { get; } = new("");

    public static Html Of(Builder builder) => new(builder.ToString());

    /// <summary>Only for markup that holds nothing from a user.</summary>
    public static Html Trusted(string markup) => new(markup);

    public override string ToString() => markup;

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + 16 * formattedCount);

        public void AppendLiteral(string literal) => text.Append(literal);

        public void AppendFormatted(string? value) => text.Append(WebUtility.HtmlEncode(value));

        public void AppendFormatted(Html html) => text.Append(html.markup);

        public void AppendFormatted(IEnumerable<Html> parts) => text.AppendJoin('\n', parts);

        public override string ToString() => text.ToString();
    }
}
