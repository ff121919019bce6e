using PlatoonNode.Cli.Pages.Markup;
using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Cli.Pages.Runs;

/// <summary>Who hears whom, as SVG: cars in road order, edges from ahead above the road and edges from behind below it.</summary>
internal static class GraphDrawing
{
    private const int MostCars = 14;
    private const double Pitch = 92;
    private const double CarLength = 46;
    private const double CarHeight = 26;

    public static Html Of(IReadOnlyList<CarSpec> cars)
    {
        int shown = Math.Min(cars.Count, MostCars);
        (int From, int To)[] edges = [.. cars.Take(shown).SelectMany(car => car.Hears.Where(id => id < shown).Select(id => (id, car.Id)))];
        double above = edges.Where(edge => edge.From < edge.To).Select(Rise).DefaultIfEmpty(0).Max() + CarHeight;
        double below = edges.Where(edge => edge.From > edge.To).Select(Rise).DefaultIfEmpty(0).Max() + CarHeight;
        double width = shown * Pitch;
        int links = cars.Sum(car => car.Hears.Count);
        int fromBehind = cars.Sum(car => car.Hears.Count(id => id > car.Id));
        string note = (shown < cars.Count ? $" The first {shown} of {cars.Count:N0} cars are drawn, with {edges.Length} of {links:N0} links." : "")
            + (fromBehind > 0 ? $" Links from a car behind ({fromBehind:N0} in all) are dashed and run below the road." : "");
        return Html.Of($"""
            <p class="muted">An arrow points from a car to one that uses its state. The leader is car 0, and the platoon drives to the right.{note}</p>
            <div class="scroll"><svg class="graph" role="img" aria-label="Who hears whom" viewBox="{-width:F0} {-above:F0} {width:F0} {above + below:F0}"
              style="max-width:{width * 1.25:F0}px;min-width:{width * 0.45:F0}px">
            <defs><marker id="arrow" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="6" markerHeight="6" orient="auto">
            <path d="M0 0L10 5L0 10z"/></marker></defs>
            <line class="road" x1="{-width:F0}" x2="0" y1="0" y2="0"/>
            {edges.Select(Edge)}
            {cars.Take(shown).Select(Car)}
            </svg></div>
            """);
    }

    private static double Centre(int id) => -(id + 0.5) * Pitch;

    /// <summary>A longer edge arches higher, so that it passes over the shorter ones.</summary>
    private static double Rise((int From, int To) edge) => 20 * Math.Pow(Math.Abs(edge.To - edge.From), 0.75);

    private static Html Edge((int From, int To) edge)
    {
        // Edges leave a car on the side that they head for, and longer ones land nearer its middle, so that arrowheads stay apart.
        int along = Math.Sign(edge.To - edge.From);
        double offset = -along * 16.0 / Math.Abs(edge.To - edge.From);
        double fromX = Centre(edge.From) + offset - (along * 2);
        double toX = Centre(edge.To) - offset;
        double y = -along * ((CarHeight / 2) + 1);
        double controlY = y - (along * Rise(edge) / 0.75); // A cubic curve reaches three quarters of the way to its control points.
        double inset = (toX - fromX) * 0.15;
        return Html.Of($"""
            <path class="edge {(along > 0 ? "from-ahead" : "from-behind")}" marker-end="url(#arrow)"
              d="M{fromX:F1} {y:F1}C{fromX + inset:F1} {controlY:F1} {toX - inset:F1} {controlY:F1} {toX:F1} {y:F1}"><title>Car {edge.To} hears car {edge.From}</title></path>
            """);
    }

    private static Html Car(CarSpec car) => Html.Of($"""
        <g class="car" data-car="{car.Id}"><rect x="{Centre(car.Id) - (CarLength / 2):F0}" y="{-CarHeight / 2:F0}" width="{CarLength}" height="{CarHeight}" rx="9"/>
        <text x="{Centre(car.Id):F0}" y="5">{car.Id}</text></g>
        """);
}
