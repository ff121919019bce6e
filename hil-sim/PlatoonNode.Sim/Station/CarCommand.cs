using PlatoonNode.Core.Radio;

namespace PlatoonNode.Sim.Station;

/// <summary>One order to one car, before a <see cref="CommandSigner"/> makes a packet of it.</summary>
/// <param name="Value">The speed in m/s, or for <see cref="Order.Place"/> the position in m, or for <see cref="Order.Accel"/> how long it is good, in s.</param>
/// <param name="AccelMps2">For <see cref="Order.Place"/>, by how many metres more than on a mark the position may be off.</param>
/// <param name="Tail">With a speed: the last car's tail, as <see cref="Orders.Tail"/> has it.</param>
/// <param name="TailUs">The time of the beacon that told of that tail.</param>
internal readonly record struct CarCommand(Order Order, double Value = 0, double AccelMps2 = 0, FormationOrder? Formation = null, int Tail = 0, long TailUs = 0);
