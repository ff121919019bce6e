namespace PlatoonNode.Board.Tests.Fakes
{
    /// <summary>What a call to a device is estimated to take. No board has been measured.</summary>
    internal static class ChipCosts
    {
        /// <summary>Stock images print the stack of every exception, even of one that is caught.</summary>
        public const int ExceptionUs = 8000;

        /// <summary>Ten bits at 921,600 baud, on the console and on the bench link.</summary>
        public const int CharacterUs = 11;

        public static int Us(string call, string target) => On240MhzEsp32Us(call) * Percent(target) / 100;

        /// <summary>These return a struct, which nanoCLR puts on the heap.</summary>
        public static int GarbageBytes(string call) => call is "Encoder" or "Button" or "Range" or "Line" ? 300 : 0;

        private static int On240MhzEsp32Us(string call) => call switch
        {
            "Encoder" => 2100,
            "Range" or "Line" => 1400,
            "Button" or "Jumper" => 1100,
            "Battery" => 550,
            "Duty" => 330,
            "Heartbeat" or "Led" => 20,
            _ => 0,
        };

        private static int Percent(string target) => target switch
        {
            "ESP32_S3_QUAD" or "ESP32_S3_OCTAL" => 58,
            "ESP32_REV3" or "ESP32_PSRAM_REV0" => 115,
            _ => 100,
        };
    }
}
