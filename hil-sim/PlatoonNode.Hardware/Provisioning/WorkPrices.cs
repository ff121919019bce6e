using System;

namespace PlatoonNode.Hardware.Provisioning
{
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

    /// <summary>
    /// The one table of a tick's prices, for the estimate that `provision` prints, the tick budget and the fake boards' clocks.
    /// docs/verification.md says where they come from. The fakes also run on nanoCLR, so this file keeps to C# 9.
    /// </summary>
    internal static class WorkPrices
    {
        private const double InstructionUs = 2.9;

        /// <summary>The few lines of PlatoonNode.Esp32 around each native call, which cannot be counted on a desktop.</summary>
        private const int InstructionsAroundCall = 10;

        /// <summary>The price on a stock image, by its name.</summary>
        public static double Us(Work work, string image) =>
            Slowness(image) * (work == Work.Instruction ? InstructionUs : NativeUs(work) + (InstructionsAroundCall * InstructionUs));

        /// <summary>Against a classic ESP32 at 240 MHz. The two slow images leave the processor at 160 MHz.</summary>
        private static double Slowness(string image) => image switch
        {
            "ESP32_S3" or "ESP32_S3_QUAD" or "ESP32_S3_OCTAL" => 0.58,
            "ESP32_REV3" or "ESP32_PSRAM_REV0" => 1.15,
            _ => 1,
        };

        private static int NativeUs(Work work) => work switch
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
}
