using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Studies.Measuring;

namespace PlatoonNode.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var command = new Command("check", """
            Tell whether a platoon is stable, is safe and will keep driving. Exit status 1 means that a car is unstable, or that scale cars are not safe.

            Example: platoon check paper --set follower.actuator_delay_s=0.05
            """);
        var scenario = new ScenarioOptions(command);
        var json = new Option<bool>("--json") { Description = "Print every figure of every car as JSON." };
        var all = new Option<bool>("--all") { Description = "Print every car and every message, however many there are." };
        var requireSafe = new Option<bool>("--require-safe") { Description = "Also exit with status 1 if road cars are not safe." };
        var measure = new Option<bool>("--measure") { Description = "Also find string stability from simulated swings, which works for any law." };
        command.Options.Add(measure);
        command.Options.Add(requireSafe);
        command.Options.Add(json);
        command.Options.Add(all);
        command.SetAction(parsed =>
        {
            Scenario loaded = scenario.Load(parsed, printsData: parsed.GetValue(json));
            StringMeasurement? measured = parsed.GetValue(measure) ? StringMeasurement.Of(loaded) : null;
            OwnLawText.PrintFailure(parsed.InvocationConfiguration.Error, measured is null ? null : scenario.Law(parsed));
            var check = PlatoonCheck.Of(loaded);
            TextWriter output = parsed.InvocationConfiguration.Output;
            OwnLawText.Introduce(parsed.GetValue(json) ? parsed.InvocationConfiguration.Error : output, scenario.Law(parsed), check.Scenario);
            if (parsed.GetValue(json))
            {
                CheckJson.Print(output, check, measured);
            }
            else
            {
                new CheckText(output, check, measured, parsed.GetValue(all)).Print();
            }

            bool mustBeSafe = parsed.GetValue(requireSafe) || check.Scenario.Model == VehicleModel.ScaleCar;
            return check.Ok && (check.Safe || !mustBeSafe) ? ExitStatus.Good : ExitStatus.BadVerdict;
        });
        return command;
    }
}
