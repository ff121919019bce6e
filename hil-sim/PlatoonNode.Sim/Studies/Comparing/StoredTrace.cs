using System.Globalization;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Sim.Studies.Comparing;

/// <summary>Some cars' rows of a trace.csv, read back. An empty cell, or a column that the file lacks, is NaN.</summary>
internal sealed class StoredTrace
{
    /// <summary>Of the cars that are kept. It bounds the memory at about 250 MB for each run.</summary>
    public const int MostRows = 3_000_000;

    private readonly Dictionary<int, CarTrace> _cars;
    private int _rows;

    private StoredTrace(IEnumerable<int> cars) => _cars = cars.ToDictionary(car => car, _ => new CarTrace());

    /// <summary>Null for a car with no rows.</summary>
    public CarTrace? this[int car] => _cars.TryGetValue(car, out CarTrace? trace) && trace.TimesS.Count > 0 ? trace : null;

    public static StoredTrace Read(string path, IEnumerable<int> cars, CancellationToken cancel)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        CommandFiles.NoteInput(path);
        string first = reader.ReadLine() ?? "";

        // A spreadsheet that saves decimal commas separates the cells with semicolons or tabs.
        char separator = first.FirstOrDefault(c => c is ',' or ';' or '\t', ',');
        string[] header = [.. first.Split(separator).Select(name => name.Trim(' ', '"'))];
        int[] columns = [.. Quantity.All.Select(quantity => quantity.Column).Prepend("vehicle").Prepend("time_s").Select(name => Array.IndexOf(header, name))];
        if (columns[0] < 0 || columns[1] < 0)
        {
            throw new InputException($"{UserText.Printable(path)}:1: this is not the trace of a run, which has the columns time_s and vehicle.");
        }

        var trace = new StoredTrace(cars);
        var cells = new Range[header.Length + 1];
        for (long line = 2; reader.ReadLine() is { } row; line++)
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                if (row.AsSpan().Trim(separator).Trim().Length > 0)
                {
                    trace.Add(row, separator, cells, header, columns);
                }
            }
            catch (InvalidDataException fault)
            {
                throw new InputException($"{UserText.Printable(path)}:{line}: {fault.Message}");
            }
        }

        return trace;
    }

    private void Add(string row, char separator, Range[] cells, string[] header, int[] columns)
    {
        double Cell(int column)
        {
            ReadOnlySpan<char> text = column < 0 ? [] : row.AsSpan(cells[column]).Trim(" \"");
            return text.IsEmpty ? double.NaN
                : double.TryParse(text.Contains(',') ? text.ToString().Replace(',', '.') : text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
                : throw new InvalidDataException($"{header[column]} must be a number, not {UserText.Quote(text.ToString())}.");
        }

        if (row.AsSpan().Split(cells, separator) != header.Length)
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
            throw new InvalidDataException($"the cars that are drawn have more rows than the limit of {MostRows:N0}. Write a thinner trace with --trace-period.");
        }

        car.TimesS.Add(timeS);
        for (int quantity = 0; quantity < car.Values.Length; quantity++)
        {
            car.Values[quantity].Add((float)Cell(columns[2 + quantity]));
        }
    }
}
