namespace PlatoonNode.Hardware.Provisioning;

/// <summary>What a tick does that takes time on a board.</summary>
internal enum Work
{
    Instruction,
    Link,
    Available,
    Poll,
    Receive,
    Send,
    Hmac,
    Encoder,
    Button,
    Battery,
    I2c,
    Pwm,
    Collection,
}

/// <summary>How much of each <see cref="Work"/> a tick does, and its estimated price. docs/verification.md says where the prices come from.</summary>
internal sealed class TickWork
{
    /// <summary>The few lines of PlatoonNode.Esp32 around each native call, which cannot be counted on a desktop.</summary>
    private const int InstructionsAroundCall = 10;

    private readonly int[] _counts = new int[Enum.GetValues<Work>().Length];

    public int this[Work work]
    {
        get => _counts[(int)work];
        set => _counts[(int)work] = value;
    }

    /// <summary>The estimate on a stock image, by its name.</summary>
    public double Ms(string image) => Slowness(image) * Enum.GetValues<Work>().Sum(work => this[work] * PriceUs(work)) / 1000;

    public override string ToString() => string.Join(", ", Enum.GetValues<Work>().Where(work => this[work] > 0).Select(work => $"{work} {this[work]}"));

    /// <summary>Against a classic ESP32 at 240 MHz. The two slow images leave the processor at 160 MHz.</summary>
    private static double Slowness(string image) =>
        image.StartsWith("ESP32_S3", StringComparison.Ordinal) ? 0.58 : image is "ESP32_REV3" or "ESP32_PSRAM_REV0" ? 1.15 : 1;

    private static double PriceUs(Work work) => work switch
    {
        Work.Instruction => 2.9,
        _ => NativeUs(work) + (InstructionsAroundCall * PriceUs(Work.Instruction)),
    };

    private static double NativeUs(Work work) => work switch
    {
        Work.Poll or Work.Receive or Work.Send => 500,
        Work.Available => 380,

        // The link's state was never traced. It only reads a flag, so it is given the price of the cheapest call that was.
        Work.Hmac or Work.Link => 240,

        // 2,100 and 1,100, less the 2,300 that they save together because their libraries come first in the image.
        Work.Encoder => 590,
        Work.Button => 310,
        Work.Battery => 550,
        Work.I2c => 1400,
        Work.Pwm => 330,
        Work.Collection => 600,
        _ => throw new ArgumentOutOfRangeException(nameof(work)),
    };
}
