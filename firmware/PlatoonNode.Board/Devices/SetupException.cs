using System;

namespace PlatoonNode.Board.Devices
{
    /// <summary>The car cannot start. The message gives the cause and what to do about it.</summary>
    internal sealed class SetupException : Exception
    {
        public SetupException(string message)
            : base(message)
        {
        }

        public static SetupException Missing(string path) =>
            new SetupException(path + " is missing. Run `platoon provision`, then the commands that it prints.");

        public static SetupException OtherLaw(bool hasOne) =>
            new SetupException("its settings are for a user's law, and its image has " + (hasOne ? "another" : "none")
                + ". Build it with their OwnLaw.cs and deploy it.");

        public static SetupException BadConfiguration(string cause) =>
            new SetupException("the configuration is refused, because " + cause + ". Run `platoon provision` and deploy its files again.");
    }
}
