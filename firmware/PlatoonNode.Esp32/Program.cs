using PlatoonNode.Board;
using PlatoonNode.Core.Laws;

namespace PlatoonNode.Esp32
{
    internal static partial class Program
    {
        public static void Main()
        {
            ILawSource law = null;
            LinkLaw(ref law);
            var firmware = new Firmware(new Esp32Board(), law);
            while (true)
            {
                firmware.Step();
            }
        }

        /// <summary>Its body is in the OwnLaw.cs that `platoon provision` writes. Without that file it does nothing.</summary>
        static partial void LinkLaw(ref ILawSource law);
    }
}
