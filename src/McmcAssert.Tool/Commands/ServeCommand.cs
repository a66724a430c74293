using System.CommandLine;
using McmcAssert.Tool.Worker.Serving;

namespace McmcAssert.Tool.Commands;

internal sealed class ServeCommand : Command
{
    public ServeCommand()
        : base("serve", "Run one check for the program that started the tool, as the Python package does.") =>
        SetAction(_ => ServedCheck.Run(new(Console.OpenStandardInput(), Console.OpenStandardOutput())));
}
