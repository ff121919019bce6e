using PlatoonNode.Hardware.Provisioning;

namespace PlatoonNode.Board.Tests.Fakes
{
    /// <summary>What a call to a fake device takes from its clock and its heap. No board has been measured.</summary>
    internal static class ChipCosts
    {
        /// <summary>Stock images print the stack of every exception, even of one that is caught.</summary>
        public const int ExceptionUs = 8000;

        /// <summary>Ten bits at 921,600 baud, on the console and on the bench link.</summary>
        public const int CharacterUs = 11;

        /// <summary>A call that is not listed is made only at boot or takes some microseconds. <c>FakeHeap</c> times a collection by its garbage.</summary>
        public static int Us(string call, string image) => (int)(call switch
        {
            "Encoder" => WorkPrices.Us(Work.Encoder, image),
            "Range" or "Line" => WorkPrices.Us(Work.I2c, image),
            "Button" => WorkPrices.Us(Work.Button, image),
            "Battery" => WorkPrices.Us(Work.Battery, image),
            "Duty" => WorkPrices.Us(Work.Pwm, image),
            _ => 0,
        });

        /// <summary>These return a struct, which nanoCLR puts on the heap.</summary>
        public static int GarbageBytes(string call) => call is "Encoder" or "Button" or "Range" or "Line" ? 300 : 0;
    }
}
