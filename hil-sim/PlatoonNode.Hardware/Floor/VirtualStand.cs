using PlatoonNode.Hardware.BringUp;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Hardware.Radio;
using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Hardware.Floor;

/// <summary>A <see cref="StandCar"/> on loopback, on a thread of its own. With each question, it tells the person what they would see.</summary>
internal sealed class VirtualStand : IPerson, IDisposable
{
    private readonly IPerson _person;
    private readonly StandCar _car;
    private readonly FloorNode _node;
    private readonly Task _running;
    private volatile bool _ending;

    public VirtualStand(Scenario scenario, ProvisionedCars cars, int id, IReadOnlyCollection<Swap> swaps, IPerson person)
    {
        var clock = new DesktopClock();
        _person = person;
        _car = new StandCar(scenario, id, swaps, clock);
        _node = new FloorNode(cars.Configs[id], cars.Plan, () => new DesktopNetwork(cars.Plan.AddressOf(id)), clock, _car, ownLaw: scenario.OwnLaw?.Code);
        _running = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public void Tell(string text) => _person.Tell(text);

    public string? Ask(string question, Cue cue, int cardMm, Action meanwhile) =>
        _person.Ask(_car.Follow(cue, cardMm) is { } seen ? $"{question}\n  (On the virtual stand, {seen}.)" : question, cue, cardMm, meanwhile);

    public void Dispose()
    {
        _ending = true;
        _running.GetAwaiter().GetResult();
        _node.Dispose();
    }

    private void Run()
    {
        while (!_ending)
        {
            _node.Tick();
        }
    }
}
