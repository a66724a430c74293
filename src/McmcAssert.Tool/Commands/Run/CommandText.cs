using System.Text;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>Splits a command that was given as one argument.</summary>
internal static class CommandText
{
    /// <summary>
    /// Splits at white space outside single or double quotes. Nothing else is special, so Windows paths need no
    /// escapes.
    /// </summary>
    public static IReadOnlyList<string> Split(string text, string option)
    {
        var (words, word) = (new List<string>(), new StringBuilder());
        var inWord = false;
        char? quote = null;
        foreach (var character in text + ' ')
        {
            if (character == quote)
            {
                quote = null;
            }
            else if (quote is null && character is '"' or '\'')
            {
                (quote, inWord) = (character, true);
            }
            else if (quote is not null || !char.IsWhiteSpace(character))
            {
                word.Append(character);
                inWord = true;
            }
            else if (inWord)
            {
                words.Add(word.ToString());
                word.Clear();
                inWord = false;
            }
        }

        return quote is not null ? throw new UsageException($"{option} has a {quote} that is never closed.")
            : words.Count == 0 ? throw new UsageException($"{option} must hold a command.")
            : words;
    }
}
