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
        }

        if (Channel.Of(configs, scenario.Network.Broadcast) is { Fits: false } channel)
        {
            yield return $"{scenario.Source}: these cars would hold the Wi-Fi channel for {channel.StoppedShare * 100:0} % of the time, "
                + $"and it carries about {Channel.MostShare * 100:0} %. {Remedy(scenario, configs)}";
        }
    }

    private static string Remedy(Scenario scenario, NodeConfig[] configs)
    {
        if (scenario.Network.Broadcast && Channel.Of(configs, broadcast: false).Fits)
        {
            return "Remove broadcast = true under [network]: a car with many listeners broadcasts without it.";
        }

        // Beyond 40 ms a car sends reports in between, to keep its radio awake, so a longer period need not help.
        double? periodS = Enumerable.Range(scenario.BeaconTicks + 1, 10).Select(ticks => (double?)Math.Round(ticks * scenario.TickS, 3))
            .FirstOrDefault(longerS => Fits(scenario with { Network = scenario.Network with { BeaconPeriodS = longerS } }));
        return periodS is null ? "Use fewer cars, or let each hear fewer." : $"Set beacon_period_s = {periodS} under [network], and run `platoon check`.";

        static bool Fits(Scenario changed) => Channel.Of(NodeConfigs.For(changed), changed.Network.Broadcast).Fits;
    }
}
