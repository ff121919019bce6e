namespace PlatoonNode.Cli.Pages.Markup;

/// <summary>The colours of page.css that tell cars, runs or laws apart.</summary>
internal static class Colours
{
    private const int Hues = 10;

    /// <summary>0 is the leader's, which is ink.</summary>
    public static string Numbered(int number) => number == 0 ? "ink" : $"hue-{((number - 1) % Hues) + 1}";

    public static Html Swatch(string colour, bool dashed = false) =>
        Html.Of($"""<i class="swatch{(dashed ? " dashed" : "")}" style="color: var(--{colour})"></i>""");

    /// <summary>Gives all that is marked data-car its colour, as --car. Cars are numbered by their place in the list, so a sample repeats no colour.</summary>
    public static Html OfCars(IEnumerable<int> cars) => Html.Of($$"""
        <style>{{cars.Select((car, place) => Html.Of($$"""[data-car="{{car}}"] { --car: var(--{{Numbered(place)}}); }"""))}}</style>
        """);
}
