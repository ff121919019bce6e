using PlatoonNode.Sim.Engine;

namespace PlatoonNode.Sim.Records.Runs;

/// <summary>
/// Shows every sample to the observers: the simulator, a bench, cars on the floor, or a log. To stop short it may return an
/// interruption, or throw <see cref="OperationCanceledException"/> or <see cref="InputException"/>. What it showed is kept either way.
/// </summary>
internal delegate RunEnd SampleSource(IReadOnlyList<IRunObserver> observers, CancellationToken cancel);
