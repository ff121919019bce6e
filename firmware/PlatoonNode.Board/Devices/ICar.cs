using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Devices
{
    /// <summary>A car's sensors and actuators, as the loop sees them.</summary>
    internal interface ICar
    {
        /// <summary>Fills in all but the clock.</summary>
        void Sample(Readings readings);

        /// <summary>Called as soon as the node has sensed: the radio's work would make the steering late, and unevenly so.</summary>
        void Steer(Outputs outputs);

        /// <summary>Called once a tick, and only when the whole tick has succeeded.</summary>
        void Actuate(Outputs outputs);
    }
}
