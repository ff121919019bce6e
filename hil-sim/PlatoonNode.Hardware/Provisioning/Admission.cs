using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Station;

namespace PlatoonNode.Hardware.Provisioning;

/// <summary>A platoon that has passed the one gate of `provision`, `flash`, `push` and `drive`. The gate writes, sends and starts nothing.</summary>
internal sealed class Admission
{
    private readonly string[] _remarks;

    private Admission(Scenario scenario, string[] remarks) => (Scenario, _remarks) = (scenario, remarks);

    /// <summary>With the cars that have an ESC freewheeling.</summary>
    public Scenario Scenario { get; }

    /// <param name="escsOf">The cars that have an ESC. It is asked only of a scenario that boards can run.</param>
    /// <param name="risksOf">Why the cars are not safe even where the scenario is.</param>
    /// <exception cref="InputException">Boards cannot run the platoon, or it is unstable or not safe and the scenario does not allow that.</exception>
    public static Admission Of(
        ScenarioFile file, IReadOnlyList<string> overrides, Func<Scenario, IEnumerable<int>> escsOf, Func<Scenario, IEnumerable<string>>? risksOf = null)
    {
        Scenario given = file.BuildForRecord(overrides);
        BoardFitness.Enforce(given);
        Scenario scenario = EscDefault.Apply(file, given, escsOf(given));
        StabilityGate.Enforce(scenario);

        var check = PlatoonCheck.Of(scenario);
        string[] risks = [.. risksOf?.Invoke(scenario) ?? []];
        string[] warnings = [.. risks, .. check.Ok ? [] : check.Messages(Severity.Problem), .. check.Messages(Severity.Hazard)];
        string[] notes = [.. EscNotes(given, scenario)];
        bool safe = check.Safe && risks is [];
        return safe || scenario.AllowUnsafe
            ? new(scenario, [.. notes, .. warnings.Select(warning => $"Warning: {warning}")])
            : throw new InputException(string.Join('\n', [.. warnings, .. notes,
                $"{UserText.Printable(scenario.Source)}: this platoon is not safe, so cars may touch. To go on all the same, set allow_unsafe = true."]));
    }

    /// <summary>Says what was assumed, and the safety warnings.</summary>
    public void Print(TextWriter output, string margin = "") => Array.ForEach(_remarks, remark => output.WriteLine(margin + UserText.Printable(remark)));

    /// <summary>`check` and `run` know of no motor driver, so their verdict differs until the scenario has the key.</summary>
    private static IEnumerable<string> EscNotes(Scenario given, Scenario judged)
    {
        int[] ids = [.. given.Cars.Where(car => car.ScaleCar!.Freewheels != judged.Cars[car.Id].ScaleCar!.Freewheels).Select(car => car.Id)];
        if (ids.Length > 0)
        {
            yield return $"{PlainWords.Cars(ids)}: a car with an ESC is taken to freewheel. Set freewheels = true, so that `check` and `run` know it too, "
                + "or freewheels = false if the ESC's drag brake is at its most.";
        }
    }
}
