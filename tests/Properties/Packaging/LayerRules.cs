using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McmcAssert.Tests.Packaging;

/// <summary>Finds where one folder names a type or an extension of another that it may not use.</summary>
/// <remarks>
/// It asks the compiler what each name means. A tool that reads the assembly, such as ArchUnitNET, cannot do this job:
/// constants are inlined there, and the public types of all folders share one namespace.
/// </remarks>
internal sealed class LayerRules(IReadOnlyDictionary<string, string[]> mayUse)
{
    /// <summary>Stands for the folder of the files that are in none. Every folder may use them.</summary>
    public const string TopLevel = "(top level)";

    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    // All that the tests can load, except the project's own assemblies.
    private static readonly MetadataReference[] Libraries =
    [
        .. from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
           where !Path.GetFileName(path).StartsWith("McmcAssert", StringComparison.Ordinal)
           select MetadataReference.CreateFromFile(path),
    ];

    public static string FolderOf(string path) => path.Split('/', '\\') is [var folder, _, ..] ? folder : TopLevel;

    /// <param name="files">Their paths are relative to the project.</param>
    public IEnumerable<string> Violations(IEnumerable<(string Path, string Code)> files)
    {
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Code, path: file.Path)).ToList();
        var compilation = CSharpCompilation.Create(
            "Sources", [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], Libraries);
        var entrances = compilation.GetSymbolsWithName(_ => true, SymbolFilter.TypeAndMember)
            .Where(IsWayIntoAFolder)
            .ToLookup(symbol => symbol.Name);

        // Resolving a name is slow, so only those that are spelled like something forbidden are resolved.
        var violations =
            from tree in trees
            let folder = FolderOf(tree.FilePath)
            let meanings = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where entrances[name.Identifier.ValueText].Any(namesake => IsForbidden(folder, namesake))
            let symbol = meanings.GetSymbolInfo(name).Symbol
            where symbol is { ContainingAssembly: ISourceAssemblySymbol } and not INamespaceSymbol
            where IsForbidden(folder, symbol)
            select $"{tree.FilePath} uses {name} from {FoldersOf(symbol).First()}";
        return violations.Distinct();
    }

    /// <summary>Other members need no watching, since they are reached through a type that is named.</summary>
    private static bool IsWayIntoAFolder(ISymbol symbol)
    {
        if (symbol is INamedTypeSymbol { ContainingType: null } or IMethodSymbol { IsExtensionMethod: true })
        {
            return true;
        }

        var isOfTypeInSeveralFolders = FoldersOf(symbol.ContainingType).Count() > 1;
        return isOfTypeInSeveralFolders || symbol.ContainingType.IsExtension;
    }

    private static IEnumerable<string> FoldersOf(ISymbol symbol) =>
        symbol.Locations.Select(location => FolderOf(location.SourceTree.FilePath)).Distinct();

    private bool IsForbidden(string folder, ISymbol symbol) =>
        !FoldersOf(symbol).Any(home => home == folder || home == TopLevel || mayUse[folder].Contains(home));
}
