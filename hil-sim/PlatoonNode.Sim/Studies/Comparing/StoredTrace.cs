using System.Buffers;
using System.Globalization;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;
using Sylvan.Data.Csv;

namespace PlatoonNode.Sim.Studies.Comparing;

/// <summary>Some cars' rows of a trace.csv, read back. An empty cell, or a column that the file lacks, is NaN.</summary>
internal sealed class StoredTrace
{
    /// <summary>Of the cars that are kept. It bounds the memory at about 250 MB for each run.</summary>
    public const int MostRows = 3_000_000;

    private const int LongestRow = 1 << 20;

    private static readonly SearchValues<char> s_blank = SearchValues.Create(",; \t\r\n");

    private readonly Dictionary<int, CarTrace> _cars;
    private int _rows;

    private StoredTrace(IEnumerable<int> cars) => _cars = cars.ToDictionary(car => car, _ => new CarTrace());

    /// <summary>Null for a car with no rows.</summary>
    public CarTrace? this[int car] => _cars.TryGetValue(car, out CarTrace? trace) && trace.TimesS.Count > 0 ? trace : null;

    public static StoredTrace Read(string path, IEnumerable<int> cars, CancellationToken cancel)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        CommandFiles.NoteInput(path);
        try
        {
            // The library finds the separator: a spreadsheet that saves decimal commas uses semicolons or tabs.
            using var csv = CsvDataReader.Create(reader, new() { CsvStyle = CsvStyle.Lax, Comment = '\0', MaxBufferSize = LongestRow });
            return Read(csv, path, cars, cancel);
        }
        catch (Exception failure) when (failure is CsvFormatException or CsvMissingHeadersException or CsvRecordTooLargeException)
        {
            throw NoTrace(path);
        }
    }

    private static InputException NoTrace(string path) =>
        new($"{UserText.Printable(path)}:1: this is not the trace of a run, which has the columns time_s and vehicle.");

    private static StoredTrace Read(CsvDataReader csv, string path, IEnumerable<int> cars, CancellationToken cancel)
    {
        string[] header = [.. Enumerable.Range(0, csv.FieldCount).Select(column => csv.GetName(column).Trim())];
        int[] columns = [.. Quantity.All.Select(quantity => quantity.Column).Prepend("vehicle").Prepend("time_s").Select(name => Array.IndexOf(header, name))];
        if (columns[0] < 0 || columns[1] < 0)
        {
            throw NoTrace(path);
        }

        var trace = new StoredTrace(cars);
        while (csv.Read())
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                if (csv.GetRawRecordSpan().ContainsAnyExcept(s_blank))
                {
                    trace.Add(csv, header, columns);
                }
            }
            catch (InvalidDataException fault)
            {
                throw new InputException($"{UserText.Printable(path)}:{csv.RowNumber + 1}: {fault.Message}");
            }
        }

        return trace;
    }

    private void Add(CsvDataReader csv, string[] header, int[] columns)
    {
        double Cell(int column)
        {
            ReadOnlySpan<char> text = column < 0 ? [] : csv.GetFieldSpan(column).Trim();
            ReadOnlySpan<char> digits = text.Contains(',') ? text.ToString().Replace(',', '.') : text;
            return text.IsEmpty ? double.NaN
                : double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
                : throw new InvalidDataException($"{header[column]} must be a number, not {UserText.Quote(text.ToString())}.");
        }

        if (csv.RowFieldCount != header.Length)
        {
            throw new InvalidDataException($"this row does not have the {header.Length} cells of the header. The file may have been cut off.");
        }

        double vehicle = Cell(columns[1]);
        if (!double.IsInteger(vehicle))
        {
            throw new InvalidDataException("vehicle must be a car's number.");
        }

        if (!_cars.TryGetValue((int)vehicle, out CarTrace? car))
        {
            return;
        }

        double timeS = Cell(columns[0]);
        if (!double.IsFinite(timeS) || (car.TimesS is [.., double lastS] && timeS <= lastS))
        {
            throw new InvalidDataException($"time_s must be later than in the row of car {vehicle} before.");
        }

        if (++_rows > MostRows)
        {
            throw new InvalidDataException(
                $"the cars that are drawn have more rows than the limit of {MostRows:N0}. Write a thinner trace with --trace-period.");
        }

        car.TimesS.Add(timeS);
        for (int quantity = 0; quantity < car.Values.Length; quantity++)
        {
            car.Values[quantity].Add((float)Cell(columns[2 + quantity]));
        }
    }
}
