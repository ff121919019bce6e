using System;

namespace PlatoonNode.Core.Tests.Recording
{
    /// <summary>The benchmark's program: plays the tape a few times over, and prints the time of each tick in units of 100 ns.</summary>
    internal static class TickTimer
    {
        private const int Passes = 5;

        public static void Main()
        {
            byte[][] parts = TapeSource.Parts();
            for (int pass = 0; pass < Passes; pass++)
            {
                var player = new TapePlayer(parts);
                while (player.Cue())
                {
                    long start = DateTime.UtcNow.Ticks;
                    player.Play();
                    long end = DateTime.UtcNow.Ticks;
                    player.Compare();
                    Console.WriteLine("tick " + player.Ticks + " " + (end - start));
                }
            }

            Console.WriteLine("All ticks matched.");
        }
    }
}
