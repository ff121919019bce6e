using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Sim.Checks;

/// <summary>The check cannot read a user's law, so what the scenario's gains would do says nothing of it.</summary>
internal static class UnknownLaw
{
    public static IEnumerable<Finding> Hazards(Scenario scenario) => scenario.Cars.Skip(1).Select(car => new Finding(
        Severity.Hazard, car.Id, 0, States.NotAnalysed, $"the check cannot tell whether the law in {scenario.OwnLaw!.Name} is stable. Judge it by runs and sweeps.", []));
}
