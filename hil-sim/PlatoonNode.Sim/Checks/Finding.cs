using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Sim.Checks;

internal enum Severity
{
    /// <summary>The platoon will do worse than it could.</summary>
    Advice,

    /// <summary>A car may not start, or may stop though nothing has failed.</summary>
    Stoppage,

    /// <summary>Cars may touch.</summary>
    Hazard,

    /// <summary>A car is unstable.</summary>
    Problem,
}

/// <summary>Something wrong with one car. It reads "follower 4 is {State}: {Cause}", followed by the remedies.</summary>
/// <param name="Size">How bad it is, where a remedy may lessen it without removing it.</param>
internal sealed record Finding(Severity Severity, int Car, int Line, string State, string Cause, Remedy[] Remedies, double Size = 0)
{
    /// <summary>Messages that a person is shown before the rest are only counted.</summary>
    public const int Shown = 30;

    public string Detail => Cause + Remedy.Sentence(Remedies);

    public static Finding Hazard(CarSpec car, string state, string cause, Remedy[] remedies, double size = 0) =>
        new(Severity.Hazard, car.Id, car.Line, state, cause, remedies, size);

    /// <summary>One message for each finding, with the cars of one line that share it named together.</summary>
    public static string[] Messages(Scenario scenario, IEnumerable<Finding> findings) =>
    [
        .. findings.GroupBy(finding => (finding.Line, finding.State, finding.Detail, Leader: finding.Car == 0), finding => finding.Car)
            .Select(cars => $"{UserText.Printable(scenario.Place(cars.Key.Line))}: {Subject([.. cars])} {cars.Key.State}: {cars.Key.Detail}"),
    ];

    private static string Subject(int[] cars) => cars switch
    {
        [0] => "the leader is",
        [int car] => $"follower {car} is",
        _ => $"followers {Wording.Cars(cars)} are",
    };
}
