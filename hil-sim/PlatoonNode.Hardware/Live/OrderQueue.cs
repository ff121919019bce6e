using System.Collections.Immutable;

namespace PlatoonNode.Hardware.Live;

/// <summary>Carries orders from any thread to the loop, without a lock. A stop always gets in, and voids all that still waits.</summary>
internal sealed class OrderQueue
{
    private const int MostWaiting = 32;

    private ImmutableList<LiveOrder> _waiting = [];

    /// <summary>False if too many are waiting already.</summary>
    public bool Add(LiveOrder order) => ImmutableInterlocked.Update(
        ref _waiting, waiting => order.Action == LiveAction.Stop ? [order] : waiting.Count < MostWaiting ? waiting.Add(order) : waiting);

    public ImmutableList<LiveOrder> Take() => Interlocked.Exchange(ref _waiting, []);
}
