using PlatoonNode.Board.Service;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Hardware.Service;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.BringUp;

/// <summary>The pulses of a car's two servos.</summary>
internal readonly record struct Pulses(int SteeringUs, int AimUs);

/// <summary>All that a step of the bring-up works with: one car, and the person beside it.</summary>
internal sealed class CarOnStand(ServiceRadio radio, int id, IPerson person, CancellationToken cancel)
{
    private const double PatienceS = 3;
    private const double RenewalS = 0.3;

    private double _heldS = double.NegativeInfinity;

    public ServiceLink Link => radio.Cars[id];

    public NodeConfig Config => Link.Config;

    public BoardSettings Settings { get; } = BoardSettings.Of(radio.Cars[id].Config);

    public Pulses Centred => new(Settings.SteeringUs, Settings.AimUs);

    public double NowS => radio.NowS;

    public void Tell(string text) => person.Tell(text);

    /// <summary>The car's gauges now.</summary>
    public ServiceAnswer Read(double patienceS = PatienceS) => Call(ServiceKind.Ask, [], patienceS);

    /// <summary>Has the car drive and steer so for a time, after which it switches off by itself. It returns at once.</summary>
    public ServiceAnswer Hold(int dutyQ16, Pulses pulses, int durationMs)
    {
        _heldS = NowS;
        return Call(ServiceKind.Hold, HoldOrder(dutyQ16, pulses, durationMs), PatienceS);
    }

    /// <summary>Ends a hold sooner than it would end by itself.</summary>
    public void Rest() => Hold(0, Centred, 0);

    public void Wait(double forS)
    {
        for (double untilS = NowS + forS; NowS < untilS;)
        {
            Step();
        }
    }

    /// <summary>Asks until the answer makes sense.</summary>
    /// <param name="parse">Is given the answer in lower case, and returns null for one that makes none.</param>
    /// <param name="held">The car is held so while the person thinks, with its motor off and its node at rest.</param>
    public T Ask<T>(string question, Cue cue, Func<string, T?> parse, Pulses? held = null, int cardMm = 0)
        where T : struct
    {
        void Meanwhile()
        {
            if (held is { } pulses && NowS - _heldS >= RenewalS)
            {
                Hold(0, pulses, Stand.LongestHoldMs);
            }

            Step();
        }

        _heldS = double.NegativeInfinity;
        Meanwhile();
        while (true)
        {
            string? typed = person.Ask(question, cue, cardMm, Meanwhile);
            EndIfCancelled();
            string line = typed?.Trim().ToLowerInvariant() ?? throw Skip("There was no answer.");
            if (line == "skip")
            {
                throw Skip("You skipped it.");
            }

            if (parse(line) is { } answer)
            {
                return answer;
            }

            Tell($"{UserText.Quote(line)} is not an answer to that. To leave this step out, type skip.");
        }
    }

    /// <summary>Has the person do something, and waits for Enter.</summary>
    public void Have(string deed, Cue cue, Pulses? held = null, int cardMm = 0) => Ask<bool>($"{deed} Then press Enter.", cue, _ => true, held, cardMm);

    /// <summary>Only a yes lets the step go on. Enter alone is none, since it may be left from the question before.</summary>
    public void Permit(string question)
    {
        if (!Ask<bool>($"{question} (yes or no)", Cue.None, line => line switch { "y" or "yes" => true, "n" or "no" => false, _ => null }))
        {
            throw Skip("You said no.");
        }
    }

    private static StepEndedException Skip(string why) => new(StepResult.Skipped(why));

    private void Step()
    {
        EndIfCancelled();
        radio.Step();
    }

    /// <summary>The car would end a hold by itself, but up to <see cref="Stand.LongestHoldMs"/> later.</summary>
    private void EndIfCancelled()
    {
        if (cancel.IsCancellationRequested)
        {
            Link.Request(ServiceKind.Hold, HoldOrder(0, Centred, 0));
            for (double untilS = NowS + RenewalS; Link.Answer is null && NowS < untilS;)
            {
                radio.Step();
            }
        }

        cancel.ThrowIfCancellationRequested();
    }

    private byte[] HoldOrder(int dutyQ16, Pulses pulses, int durationMs)
    {
        int[] numbers = [dutyQ16, pulses.SteeringUs, durationMs, .. pulses.AimUs == Settings.AimUs ? (int[])[] : [pulses.AimUs]];
        return [.. numbers.SelectMany(BitConverter.GetBytes)];
    }

    private ServiceAnswer Call(ServiceKind kind, byte[] body, double patienceS)
    {
        Link.Request(kind, body);
        for (double untilS = NowS + patienceS; Link.Answer is null && NowS < untilS;)
        {
            Step();
        }

        string? trouble = Link.Answer switch
        {
            null => $"The car does not answer: {Link.Trouble}.",
            { Refused: true } refusal => $"The car refuses: {refusal.Text}.",
            { Text: { } reason } => $"The car has halted: {reason}.",
            _ => null,
        };

        // A spin that is not answered must not start later, when nobody expects it.
        Link.GiveUp();
        return trouble is null ? Link.Answer! : throw new StepEndedException(StepResult.Fail(trouble));
    }
}
