using System.Text.Json;
using PlatoonNode.Cli.Pages.Markup;
using PlatoonNode.Model.Design.Strings;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Checks;

namespace PlatoonNode.Cli.Pages.Runs;

/// <summary>The report's frequency response: the curves whose peaks `platoon check` prints. report-response.js draws them.</summary>
/// <param name="cars">The followers to draw.</param>
internal sealed class ResponseSection(PlatoonCheck check, int[] cars)
{
    private readonly ResponsePoint[]? _points = check.IsAnalysed ? check.Response()?.Curves(cars) : null;

    public Html Markup => _points is null
        ? Html.Of($"""<p class="muted">There is none. It needs a built-in law, stable followers, and links that bring packets in time.</p>""")
        : Html.Of($"""
            <p class="muted">If the leader's speed swings as a sinusoid, each car's speed swings this many times as much. Above the dashed line, a swing grows.
            The curves come from the linear model of <code>platoon check</code>, with the tick, the delays and the losses, and not from this run.</p>
            <div class="columns">
            <div><h3>Against the leader</h3><div class="response" id="fromLeader"></div></div>
            <div><h3>Against the largest swing among the cars that it hears</h3><div class="response" id="fromHeard"></div></div>
            </div>
            """);

    public void Write(Utf8JsonWriter json) => json.Object("response", _points, points =>
    {
        json.Floats("radps", points.Length, i => (float)points[i].FrequencyRadps);
        json.Objects("cars", cars.Index(), car =>
        {
            json.WriteNumber("id", car.Item);
            json.Floats("fromLeader", points.Length, i => (float)points[i].FromLeader[car.Index]);
            json.Floats("fromHeard", points.Length, i => (float)points[i].FromHeard[car.Index]);
        });
    });
}
