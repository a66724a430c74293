using OxyPlot;

namespace McmcAssert.Tool.Report;

internal static class Palette
{
    /// <summary>The first seven are Okabe and Ito's, which colour-blind readers can tell apart.</summary>
    public static IReadOnlyList<OxyColor> Chains { get; } =
    [
        .. "#0072b2 #e69f00 #009e73 #cc79a7 #56b4e9 #d55e00 #f0e442 #332288 #882255 #777777"
            .Split(' ').Select(OxyColor.Parse),
    ];

    public static OxyColor Label { get; } = OxyColor.Parse("#59636e");

    public static OxyColor Rule { get; } = OxyColor.Parse("#c9d1d9");

    public static OxyColor Band { get; } = OxyColor.Parse("#dde9f5");

    public static OxyColor Draw { get; } = OxyColor.Parse("#3b6e99");

    public static OxyColor Divergence { get; } = OxyColor.Parse("#e00000");

    public static OxyColor Energy { get; } = OxyColor.Parse("#332288");

    public static OxyColor EnergyChange { get; } = OxyColor.Parse("#44aa99");

    public static OxyColor Of(Outcome outcome) => OxyColor.Parse(outcome switch
    {
        Outcome.Passed => "#1a7f37",
        Outcome.Failed => "#c62828",
        _ => "#9a6700",
    });

    public static string Css(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";
}
