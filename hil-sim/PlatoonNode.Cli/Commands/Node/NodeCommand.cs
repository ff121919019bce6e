using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon node`: the firmware as a desktop process.</summary>
internal static class NodeCommand
{
    private const string Description = """
        Be a board: run the firmware and its bench link as a desktop process, until Ctrl-C.

        Example: platoon node --port tcp:5002      (and then: platoon bench blackout --node 2=tcp:5002)
        """;

    public static Command Create()
    {
        var port = new Option<string?>("--port")
        {
            Description = "A serial port, or tcp:PORT to listen on 127.0.0.1. tcp:0 takes any free port, and tcp:HOST:PORT another address.",
            HelpName = "PORT",
        };
        var endWithParent = new Option<bool>(ParentWatch.Flag) { Description = "End when standard input does, and not on Ctrl-C.", Hidden = true };
        var command = new Command("node", Description) { port, endWithParent };
        var baud = new BaudOption(command);
        var logOption = new LogOption(command);
        var lawOption = new LawOption(command);
        var floor = new FloorNodeOptions(command, port);
        command.SetBlockingAction((parsed, interrupt) =>
        {
            using ParentWatch? parent = parsed.GetValue(endWithParent) ? new ParentWatch() : null;
            CancellationToken cancel = parent?.Ended ?? interrupt;
            OwnLawSpec? law = lawOption.Read(parsed)?.Spec;
            using LogWriter? log = logOption.Open(parsed);
            if (floor.Chosen(parsed))
            {
                floor.Run(parsed, log, law, cancel);
            }
            else
            {
                string name = parsed.GetValue(port) is { Length: > 0 } given
                    ? given
                    : throw new InputException("platoon: node needs --port, such as --port tcp:5002 or --port /dev/ttyUSB1.");
                NodeServer.Serve(name, baud.Read(parsed), log, law?.Code, parsed.InvocationConfiguration.Output, cancel);
            }

            return parent is null ? ExitStatus.Interrupted : ExitStatus.Good;
        });
        return command;
    }
}
