using System.Text.RegularExpressions;
using System.Xml.Linq;
using PlatoonNode.Board.Setup;

namespace PlatoonNode.Board.Tests.Project;

[TestClass]
public sealed class PinMapTests
{
    // From ESP-IDF's GPIO tables. Left out: pins that are read at reset, or taken by flash, PSRAM, USB, the console or the board's LED.
    // On the ESP32, GPIO 34 to 39 neither drive nor pull, and 37 and 38 have no header pin. GPIO 5 is read at reset only for the SDIO slave.
    private static readonly Dictionary<string, (int[] Digital, int[] Adc1ByChannel)> Chips = new()
    {
        ["esp32-devkitc"] = ([4, 5, 13, 14, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33], [36, -1, -1, 39, 32, 33, 34, 35]),
        ["esp32-s3-devkitc"] = ([1, 2, .. Enumerable.Range(4, 15), 21, 39, 40, 41, 42, 47], [1, 2, -1, 4, 5, 6, 7, 8, 9, 10]),
    };

    [TestMethod]
    public void No_board_has_an_unusable_or_doubled_pin() => Assert.AreEqual("", string.Join('\n', PinMap.All().SelectMany(Problems)));

    [TestMethod]
    [DataRow(0, "MotorA", 6, "MotorA cannot be GPIO 6")]
    [DataRow(0, "Steering", 12, "Steering cannot be GPIO 12")]
    [DataRow(0, "Heartbeat", 35, "Heartbeat cannot be GPIO 35")]
    [DataRow(0, "Heartbeat", 25, "MotorA and Heartbeat share GPIO 25")]
    [DataRow(0, "BatteryChannel", 7, "Battery cannot be GPIO 34")]
    [DataRow(1, "Battery", 14, "Battery cannot be GPIO 14")]
    [DataRow(1, "EncoderA", 35, "EncoderA cannot be GPIO 35")]
    public void A_bad_pin_is_refused(int board, string signal, int pin, string expected)
    {
        PinMap map = PinMap.All()[board];
        typeof(PinMap).GetProperty(signal)!.SetValue(map, pin);
        Assert.AreEqual(expected, Problems(map).Single());
    }

    [TestMethod]
    public void Every_board_folder_has_a_map_and_every_image_one_board()
    {
        CollectionAssert.AreEquivalent(
            Directory.GetDirectories(Repository.PathTo("boards")).Select(Path.GetFileName).ToArray(), PinMap.All().Select(map => map.Name).ToArray());
        CollectionAssert.AllItemsAreUnique(PinMap.All().SelectMany(map => map.Targets).ToArray());
    }

    [TestMethod]
    public void Each_boards_page_gives_the_firmwares_pins_and_images()
    {
        foreach (PinMap map in PinMap.All())
        {
            string page = File.ReadAllText(Repository.PathTo($"boards/{map.Name}/README.md"));
            string[] Found(string pattern, string form) => [.. Regex.Matches(page, pattern, RegexOptions.Multiline).Select(row => row.Result(form))];

            CollectionAssert.AreEquivalent(Signals(map).Select(signal => $"{signal.Name} {signal.Pin}").ToArray(), Found(@"^\| (\w+) \| (\d+) \|", "$1 $2"));
            CollectionAssert.AreEqual(map.Targets, Found(@"^\| `(ESP32\w*)`", "$1"));
        }
    }

    [TestMethod]
    public void The_wiring_diagram_gives_the_firmwares_pins()
    {
        string[] drawn = [.. XDocument.Load(Repository.PathTo("boards/wiring.svg")).Descendants()
            .Where(element => element.Name.LocalName == "text" && element.HasElements)
            .Select(row => string.Join(' ', row.Elements().Select(cell => cell.Value)))];
        string[] expected = [.. PinMap.All().SelectMany(Signals).GroupBy(signal => signal.Name, signal => signal.Pin)
            .Select(row => $"{row.Key} {string.Join(' ', row)}")];

        CollectionAssert.AreEquivalent(expected, drawn);
    }

    private static IEnumerable<(string Name, int Pin)> Signals(PinMap map) => typeof(PinMap).GetProperties()
        .Where(property => property.PropertyType == typeof(int) && property.Name is not (nameof(PinMap.BatteryChannel) or nameof(PinMap.BatteryFullScaleMv)))
        .Select(property => (property.Name, (int)property.GetValue(map)!));

    private static IEnumerable<string> Problems(PinMap map)
    {
        (int[] digital, int[] adc1) = Chips[map.Name];
        IEnumerable<string> unusable = Signals(map)
            .Where(signal => signal.Name == nameof(PinMap.Battery) ? adc1[map.BatteryChannel] != signal.Pin : !digital.Contains(signal.Pin))
            .Select(signal => $"{signal.Name} cannot be GPIO {signal.Pin}");
        return unusable.Concat(Signals(map).GroupBy(signal => signal.Pin, signal => signal.Name)
            .Where(names => names.Count() > 1).Select(names => $"{string.Join(" and ", names)} share GPIO {names.Key}"));
    }
}
