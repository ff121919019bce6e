using System.Globalization;
using System.Text;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Records.Drives;

/// <summary>Writes motor-ID.csv, for `platoon identify`, for each car that sent its duty and encoder count. Time and count start at 0.</summary>
internal sealed class MotorTables(string folder) : IDisposable
{
    private const string Columns = "time_s,duty,encoder_count";

    private static readonly OutputKind s_kind = new("a drive's motor table", Columns);

    private readonly SortedDictionary<int, Table> _tables = [];

    public void Take(double stationS, MotorTick tick)
    {
        if (_tables.TryGetValue(tick.Car, out Table? table))
        {
            table.Add(stationS, tick);
        }
        else
        {
            _tables[tick.Car] = new Table(new PendingFile(Path.Combine(folder, $"motor-{tick.Car}.csv"), s_kind), stationS, tick);
        }
    }

    /// <summary>Gives the files' paths.</summary>
    public string[] Save() => [.. _tables.Values.Select(table => table.Save())];

    public void Dispose() => _tables.Values.ToList().ForEach(table => table.File.Dispose());

    private sealed class Table(PendingFile file, double firstS, MotorTick first)
    {
        // A clock that differs from the station's by more than this has started again, and so has the count.
        private const double RebootS = 1;
        private const int BatchLength = 1 << 16;

        private readonly StringBuilder _rows = new($"{Columns}\n0,{first.Duty},0\n");
        private (double StationS, MotorTick Tick) _last = (firstS, first);
        private long _timeUs;
        private long _count;

        public PendingFile File => file;

        public void Add(double stationS, MotorTick tick)
        {
            // The clock and the count both wrap at 32 bits.
            long stepUs = tick.ClockUs - _last.Tick.ClockUs;
            bool rebooted = Math.Abs(Units.ToSeconds(stepUs) - (stationS - _last.StationS)) > RebootS;
            stepUs = rebooted ? Units.ToUs(stationS - _last.StationS) : stepUs;
            if (stepUs <= 0)
            {
                return;
            }

            _timeUs += stepUs;
            _count += rebooted ? 0 : tick.EncoderCount - _last.Tick.EncoderCount;
            _last = (stationS, tick);
            if (_rows.Append(CultureInfo.InvariantCulture, $"{Units.ToSeconds(_timeUs):0.######},{tick.Duty:0.#####},{_count}\n").Length > BatchLength)
            {
                Flush();
            }
        }

        public string Save()
        {
            Flush();
            file.Commit();
            return file.Path;
        }

        private void Flush()
        {
            file.Write(stream => stream.Write(Encoding.ASCII.GetBytes(_rows.ToString())));
            _rows.Clear();
        }
    }
}
