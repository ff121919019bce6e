using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;

namespace PlatoonNode.Hardware.Provisioning;

/// <summary>What the simulator can run and a board cannot.</summary>
internal static class BoardFitness
{
    /// <summary>Each is a native call of perhaps half a millisecond, every tick.</summary>
    public const int MaxUnicastListeners = 10;

    /// <exception cref="InputException">With every reason at once.</exception>
    public static void Enforce(Scenario scenario)
    {
        if (Problems(scenario).ToArray() is { Length: > 0 } problems)
        {
            throw new InputException(string.Join('\n', problems));
        }
    }

    private static IEnumerable<string> Problems(Scenario scenario)
    {
        if (scenario.Model != VehicleModel.ScaleCar)
        {
            yield return $"{scenario.Source}: this model has exact sensors and one clock, and a board has a motor, an encoder and a range sensor. "
                + "Set model = \"scale-car\" under [platoon], or start from the built-in scale-cars.";
        }

        if (!BoardSettings.CanTickAt((long)Math.Round(scenario.TickS * 1e6)))
        {
            yield return $"{scenario.Source}: tick_s is {scenario.TickS}, and a board ticks every 20, 30, 40 or 50 ms. Set tick_s = 0.02, 0.03, 0.04 or 0.05.";
        }

        if (scenario.Cars.Count > AddressPlan.MaxCars)
        {
            yield return $"{scenario.Source}: there are {scenario.Cars.Count} cars, and the radio has addresses for {AddressPlan.MaxCars}. Use fewer.";
            yield break;
        }

        NodeConfig[] configs = NodeConfigs.For(scenario);
        foreach (CarSpec car in scenario.Cars)
        {
            int senders = AddressPlan.SendersTo(configs[car.Id]).Length;
            if (senders > BoardSettings.MaxSenders)
            {
                yield return $"{scenario.Place(car.Line)}: car {car.Id} listens to {senders} cars, counting the one ahead, "
                    + $"and a board can listen to {BoardSettings.MaxSenders}. Shorten its hears.";
            }

            int listeners = int.PopCount(AddressPlan.ListenersOf(car.Id, configs));
            if (listeners > MaxUnicastListeners && !scenario.Network.Broadcast)
            {
                yield return $"{scenario.Place(car.Line)}: {listeners} cars listen to car {car.Id}, and a tick has time to send to "
                    + $"{MaxUnicastListeners} one by one. Set broadcast = true under [network].";
            }
        }
    }
}
