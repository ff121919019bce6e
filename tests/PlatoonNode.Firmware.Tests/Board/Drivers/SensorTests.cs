using PlatoonNode.Board.Sensors;
using PlatoonNode.Board.Setup;
using PlatoonNode.Board.Tests.Fakes;

namespace PlatoonNode.Board.Tests.Drivers;

[TestClass]
public sealed class SensorTests
{
    [TestMethod]
    [DataRow(new[] { 500, 510, 505 }, new[] { 10, 5 }, DisplayName = "Both directions")]
    [DataRow(new[] { int.MaxValue - 3, int.MinValue + 4 }, new[] { 8 }, DisplayName = "Across the wrap")]
    [DataRow(new[] { 32760, 3, 32770, 32780 }, new[] { 10, 20 }, DisplayName = "A torn read is read again")]
    [DataRow(new[] { 0, 32777, 32777, 32787 }, new[] { 0, 10 }, DisplayName = "A lasting jump is left out")]
    public void The_encoder_counts(int[] samples, int[] expected)
    {
        var counter = new Queue<int>(samples);
        var encoder = new Encoder(new FakeInput(counter.Dequeue));
        CollectionAssert.AreEqual(expected, expected.Select(_ => encoder.Read()).ToArray());
    }

    [TestMethod]
    public void The_battery_is_right_at_once_smooths_a_dip_and_follows_a_fall()
    {
        int raw = 4095;
        var battery = new Battery(new FakeInput(() => raw), BoardSettings.MaxFullScaleMv);
        Assert.AreEqual(60000, battery.ReadMv());

        raw = 2048;
        Assert.AreEqual(60000 - (30000 / 4), battery.ReadMv(), 20);
        Assert.AreEqual(30000, Enumerable.Range(0, 100).Select(_ => battery.ReadMv()).ToArray()[^1], 20);
    }
}
