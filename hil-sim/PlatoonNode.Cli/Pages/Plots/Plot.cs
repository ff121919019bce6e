using System.Text.Json.Serialization;

namespace PlatoonNode.Cli.Pages.Plots;

/// <summary>
/// How every page describes a plot: panels under one legend. PlotMarkup lays it out, and plot.js draws it.
/// Panels whose x axes have the same title share their zoom and their cursor. All text is plain, and a colour is named as in page.css.
/// </summary>
/// <param name="Id">Of its element in the page.</param>
internal sealed record Plot(string Id, Panel[] Panels)
{
    /// <summary>The panels stand side by side where there is room.</summary>
    public bool InColumns { get; init; }

    /// <summary>The <see cref="Series.Choice"/> that is shown first.</summary>
    public string? Chosen { get; init; }

    /// <summary>It is redrawn all the time, so it has no zoom and no cursor.</summary>
    public bool IsLive { get; init; }
}

/// <param name="Id">Of its element in the page.</param>
/// <param name="Unit">Follows the title, in a paler type.</param>
internal sealed record Panel(string Id, string Title, string Unit, Axis X)
{
    public Axis Y { get; init; } = new();

    /// <summary>The rising x values of its band, and of each series that has none of its own.</summary>
    public Floats? Xs { get; init; }

    /// <summary>The first is drawn on top.</summary>
    public Series[] Series { get; init; } = [];

    public Band? Band { get; init; }

    public Bars[] Bars { get; init; } = [];

    public Mark[] Marks { get; init; } = [];

    public int? HeightPx { get; init; }

    /// <summary>It names its own series and bars, which the plot's legend does not list.</summary>
    public bool HasLegend { get; init; }
}

/// <summary>It fits the values in view unless it has a <see cref="Range"/>.</summary>
internal sealed record Axis(string Title = "")
{
    /// <summary>Its labels say that it is time, so it needs no title.</summary>
    public static Axis Time { get; } = new() { Suffix = " s" };

    public string Suffix { get; init; } = "";

    public bool IsLog { get; init; }

    public double[]? Range { get; init; }

    /// <summary>The range that an x axis is zoomed to when the page opens.</summary>
    public double[]? Zoom { get; init; }

    /// <summary>Values that are always in view.</summary>
    public double[]? Includes { get; init; }

    /// <summary>Labels in place of numbers.</summary>
    public Tick[]? Ticks { get; init; }

    /// <summary>A lane for each name, from the top down, for <see cref="Bars"/>.</summary>
    public static Axis Lanes(string[] names) => new() { Range = [names.Length - 0.5, -0.5], Ticks = [.. names.Select((name, lane) => new Tick(lane, name))] };
}

internal sealed record Tick(double At, string Text);

/// <summary>A line, dots, or both. The legend has a button for each name, which hides every series of that name.</summary>
internal sealed record Series(string Name, string Colour, Floats Ys)
{
    public Floats? Xs { get; init; }

    /// <summary>What a car believed of the same quantity, drawn as a pale line.</summary>
    public Floats? Estimates { get; init; }

    public double LinePx { get; init; } = 1.5;

    public double DotPx { get; init; }

    public bool IsDashed { get; init; }

    /// <summary>Each value holds until the next.</summary>
    public bool IsStepped { get; init; }

    /// <summary>The indices of the dots that are drawn as crosses.</summary>
    public int[]? Crosses { get; init; }

    /// <summary>The plot gets a list of these, and shows the series of one at a time.</summary>
    public string? Choice { get; init; }

    public static string NameOfCar(int id) => id == 0 ? "leader" : $"car {id}";
}

/// <summary>The area between two curves.</summary>
internal sealed record Band(string Name, Floats Lows, Floats Highs);

/// <summary>Stretches of x in one colour, each in a lane of the y axis.</summary>
internal sealed record Bars(string Name, string Colour, Bar[] Items)
{
    /// <summary>As a share of a lane.</summary>
    public double Height { get; init; } = 0.72;

    /// <summary>The bars are pale, and the first one in view in each lane has its note written on it.</summary>
    public bool AreLabelled { get; init; }
}

/// <param name="Note">What the cursor reads out on it.</param>
internal sealed record Bar(int Lane, double From, double To, string? Note = null);

/// <summary>Across the whole panel, at one value of <paramref name="Axis"/> a dashed line, and between two a shaded strip.</summary>
/// <param name="Axis">"x" or "y".</param>
internal sealed record Mark(string Axis, double From, double To, string Colour, string? Label = null)
{
    public static Mark AtX(double x, string colour, string? label = null) => new("x", x, x, colour, label);

    public static Mark AtY(double y, string colour) => new("y", y, y, colour);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    GenerationMode = JsonSourceGenerationMode.Serialization)]
[JsonSerializable(typeof(Plot[]))]
internal sealed partial class PlotJson : JsonSerializerContext;
