using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Checks;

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
        command.Options.Add(requireSafe);
        command.Options.Add(json);
        command.Options.Add(all);
        command.SetAction(parsed =>
        {
            var check = PlatoonCheck.Of(scenario.Load(parsed, printsData: parsed.GetValue(json)));
            TextWriter output = parsed.InvocationConfiguration.Output;
            OwnLawText.Introduce(parsed.GetValue(json) ? parsed.InvocationConfiguration.Error : output, scenario.Law(parsed), check.Scenario);
            if (parsed.GetValue(json))
            {
                CheckJson.Print(output, check);
            }
            else
            {
                new CheckText(output, check, parsed.GetValue(all)).Print();
            }

            bool mustBeSafe = parsed.GetValue(requireSafe) || check.Scenario.Model == VehicleModel.ScaleCar;
            return check.Ok && (check.Safe || !mustBeSafe) ? ExitStatus.Good : ExitStatus.BadVerdict;
        });
        return command;
    }
}
