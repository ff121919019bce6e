using System.CommandLine;
using System.IO.Ports;
using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;
using System.Text;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Hardware.Imaging;
using PlatoonNode.Hardware.Tests.Bench;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Hardware.Tests.Flashing;

internal enum Mishap
{
    None,
    Fails,
    Hangs,
    CtrlC,
}

/// <summary>
/// A desk with three blank boards and one cable. The cable is a real pseudo-terminal. nanoff is a real process,
/// which hands its arguments over loopback to the stand-in here, and prints the answer.
/// </summary>
[SupportedOSPlatform("linux")]
internal sealed class FlashRig : IDisposable
{
    public static readonly ImageAssembly Net = new("System.Net", new(1, 11, 64, 0), new(100, 2, 0, 12), 0xD82C1452);
    public static readonly ImageAssembly Corlib = new("mscorlib", new(1, 17, 11, 0), new(100, 5, 0, 24), 0x1549C856);

    private readonly List<Pty> _cables = [new()];
    private readonly ScratchFolder _folder = new();
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly List<TcpClient> _calls = [];
    private readonly Task _serving;
    private CancellationTokenSource? _ctrlC;

    public FlashRig()
    {
        _listener.Start();
        string relay = _folder.Write("nanoff", $"""
            #!/usr/bin/env bash
            exec 3<>/dev/tcp/127.0.0.1/{((IPEndPoint)_listener.LocalEndpoint).Port}
            printf '%s\n' "$@" '' >&3
            read -r status <&3
            cat <&3
            exit $status
            """);
        File.SetUnixFileMode(relay, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Host = new((_, _, _) => ImageOf([ImageEdition]), (_, _) => relay, () => null, Workbench.Forever);
        Plug(Boards[0]);
        _serving = Task.Run(ServeAsync);
    }

    public StandInBoard[] Boards { get; } = [new(0), new(1), new(2)];

    public StandInNanoff Nanoff { get; } = new() { Decode = ImageOf, Natives = [Corlib, Net] };

    public FlashHost Host { get; set; }

    public byte ImageEdition { get; set; }

    /// <summary>Of the last run.</summary>
    public List<NanoffCommand> Commands { get; } = [];

    /// <summary>Asked before each command, which <see cref="Commands"/> then ends with.</summary>
    public Func<NanoffCommand, Mishap> Before { get; set; } = _ => Mishap.None;

    public string Cable => _cables[0].Name;

    public string Cars => _folder.PathTo("my cars");

    public static string[] Platoon => ["scale-cars", "--set", "follower.count=2"];

    public void Plug(StandInBoard? board) => Nanoff.Ports[Cable] = board;

    public string AddCable(StandInBoard? board)
    {
        _cables.Add(new());
        Nanoff.Ports[_cables[^1].Name] = board;
        return _cables[^1].Name;
    }

    /// <summary>A person who connects these boards, one before each Enter.</summary>
    public void Attend(params StandInBoard?[] boards)
    {
        var person = new Person(new(boards), Plug);
        Host = Host with { Keyboard = () => person };
    }

    public async Task<(int Status, string Output, string Error)> FlashAsync(params string[] flags)
    {
        using StringWriter output = new(), error = new();
        using CancellationTokenSource ctrlC = _ctrlC = new();
        Commands.Clear();
        CommandFiles.Begin();
        ParseResult parsed = FlashCommand.Create(Host).Parse([.. Platoon, "--board", "esp32-devkitc", "--out", Cars, .. flags]);
        var invocation = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        return (await parsed.InvokeAsync(invocation, ctrlC.Token), output.ToString(), error.ToString());
    }

    public void Dispose()
    {
        _listener.Dispose();
        Task.WaitAny(_serving);
        _calls.ForEach(call => call.Dispose());
        _cables.ForEach(cable => cable.Dispose());
        _folder.Dispose();
    }

    private static BoardImage ImageOf(byte[] bytes) => new(bytes, [Corlib, Net, new("PlatoonNode", new(1, 0, 0, 0), null, 0)]);

    private async Task ServeAsync()
    {
        while (true)
        {
            TcpClient call = await _listener.AcceptTcpClientAsync();
            _calls.Add(call);
            using var reader = new StreamReader(call.GetStream(), leaveOpen: true);
            List<string> words = [];
            while (await reader.ReadLineAsync() is { Length: > 0 } word)
            {
                words.Add(word);
            }

            if (Answer([.. words]) is { } answer)
            {
                await call.GetStream().WriteAsync(Encoding.UTF8.GetBytes(answer));
                call.Close();
            }
        }
    }

    /// <summary>Null leaves the process waiting.</summary>
    private string? Answer(string[] words)
    {
        NanoffCommand command = StandInNanoff.CommandOf(words);
        Commands.Add(command);
        Mishap mishap = Before(command);
        (int status, string output) = Nanoff.Run(words, breaks: mishap != Mishap.None);
        if (_cables.Find(cable => cable.Name == StandInNanoff.Value(words, "--serialport")) is { } cable)
        {
            // nanoff takes what the console had said. After any command but this one, a debugger's silence follows.
            using var port = new SerialPort(cable.Name);
            port.Open();
            port.DiscardInBuffer();
            port.Close();
            byte[] console = command == NanoffCommand.Identify ? Nanoff.Ports[cable.Name]?.ConsoleAfterReset() ?? [] : [];
            cable.Write(console, 0, console.Length);
        }

        if (mishap == Mishap.CtrlC)
        {
            _ctrlC!.Cancel();
        }

        return mishap is Mishap.Hangs or Mishap.CtrlC ? null : $"{status & 0xFF}\n{output}";
    }

    private sealed class Person(Queue<StandInBoard?> boards, Action<StandInBoard?> plug) : TextReader
    {
        public override string? ReadLine()
        {
            if (!boards.TryDequeue(out StandInBoard? board))
            {
                return null;
            }

            plug(board);
            return "";
        }
    }
}
