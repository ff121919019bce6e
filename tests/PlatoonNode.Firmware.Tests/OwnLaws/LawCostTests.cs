using PlatoonNode.Core.Laws;
using PlatoonNode.Core.OwnLaws;
using PlatoonNode.Firmware.Tests.TickBudget;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.OwnLaws.Running;
using PlatoonNode.Sim.Engine;

namespace PlatoonNode.Firmware.Tests.OwnLaws;

[TestClass]
public sealed class LawCostTests
{
    [TestMethod]
    public void The_firmwares_share_of_a_laws_cost_is_as_counted()
    {
        CountingAssembly counting = CountingFirmware.Load();
        var run = counting.Bind(PapersLaw.Run);
        (int Instructions, int Commands) Count(string topology, bool ownLaw)
        {
            Array.Clear(counting.Instructions);
            int commands = run(topology, ownLaw);
            return (counting.Instructions.Sum(), commands);
        }

        // Three followers hear one car each under PF, and one, two and three under TPLF.
        foreach (var (topology, meanNeighbours) in new[] { ("PF", 1), ("TPLF", 2) })
        {
            var (with, without) = (Count(topology, ownLaw: true), Count(topology, ownLaw: false));
            double added = (double)(with.Instructions - without.Instructions) / with.Commands;
            Assert.AreEqual(added, LawCost.InstructionsAround(meanNeighbours), 0.1 * added, topology);
        }
    }

    /// <summary>Its own instructions are not counted.</summary>
    private sealed class PapersLaw : OwnLaw, ILawSource
    {
        private static int s_commands;
        private CarSetup _car = null!;

        public int Fingerprint => 1;

        public static int Run(string topology, bool ownLaw)
        {
            s_commands = 0;
            OwnLawSpec? law = ownLaw ? new OwnLawSpec("paper.cs", 1) { Code = new PapersLaw() } : null;
            var simulation = new Simulation(ScenarioFile.Open("scale-cars", law).Build(
                ["duration_s=20", "follower.count=3", "network.loss=0", "platoon.feedforward=false", $"platoon.topology={topology}"]));
            while (simulation.Step())
            {
            }

            return s_commands;
        }

        public OwnLaw Create() => new PapersLaw();

        public override void Start(CarSetup car) => _car = car;

        public override double Command(Moment now)
        {
            s_commands++;
            return -((_car.Kp * now.PositionErrorM) + (_car.Kv * now.SpeedErrorMps) + (_car.Ka * now.AccelErrorMps2));
        }
    }
}
