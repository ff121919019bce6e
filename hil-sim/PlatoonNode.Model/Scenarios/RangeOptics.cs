namespace PlatoonNode.Model.Scenarios;

/// <summary>A range sensor, as its data sheet gives it for 33 ms of measuring with no sunlight.</summary>
/// <param name="ConeRad">Half of its field of view.</param>
/// <param name="LeastSignal">The weakest echo that it takes: reflectance over distance squared, for a target that fills the cone.</param>
/// <param name="FarthestM">It measures no further, however strong the echo.</param>
internal sealed record RangeChip(string Name, double ConeRad, double LeastSignal, double FarthestM)
{
    /// <summary>It sees 54 % grey to 3.1 m. Its view is a square with a diagonal of 27°, and this round cone has the same area.</summary>
    public static RangeChip Vl53L1X { get; } = new("VL53L1X", double.DegreesToRadians(10.8), 0.54 / (3.1 * 3.1), 4);

    /// <summary>In its long-range mode it sees 88 % white to 2 m.</summary>
    public static RangeChip Vl53L0X { get; } = new("VL53L0X", double.DegreesToRadians(12.5), 0.88 / (2 * 2), 2);
}

/// <summary>A matt card on a car's tail, with its middle as high as the sensor that looks at it.</summary>
internal sealed record Card(double WidthM = 1, double HeightM = 1, double Reflectance = 1);

/// <summary>
/// What a range sensor gets back from a card and from the floor. A matt surface at the distance r returns the signal
/// reflectance · share of the cone · cos(incidence) / r². The sensor averages its photons, so it reads the mean distance, weighted by signal.
/// </summary>
internal sealed record RangeOptics
{
    private const int Slices = 48;
    private const double NearestM = 0.1;

    public RangeChip Chip { get; init; } = RangeChip.Vl53L0X;

    /// <summary>Of the sensor, above the floor.</summary>
    public double HeightM { get; init; } = 1;

    /// <summary>Upwards.</summary>
    public double TiltRad { get; init; }

    public double FloorReflectance { get; init; }

    /// <summary>The card of the car ahead.</summary>
    public Card Target { get; init; } = new();

    /// <summary>The whole centimetres up to which the card's echo is strong enough.</summary>
    public double ReachM()
    {
        var (seenCm, lostCm) = ((int)(100 * NearestM), (int)(100 * Chip.FarthestM) + 1);
        while (lostCm - seenCm > 1)
        {
            int middleCm = (seenCm + lostCm) / 2;
            (seenCm, lostCm) = Echoes(middleCm / 100.0).Card >= 1 ? (middleCm, lostCm) : (seenCm, middleCm);
        }

        return seenCm / 100.0;
    }

    /// <summary>What the floor's echo adds to the range of a card that is so many times as bright as stated. It is mostly negative.</summary>
    public double ErrorM(double cardM, double brightness)
    {
        // mean − card = (floor's distance − card) · floor / (floor + card)
        var (card, floor, floorM) = Echoes(cardM);
        return (floorM - cardM) * floor / (floor + (card * brightness));
    }

    /// <summary>With the card at that distance: the two echoes, as multiples of the weakest that counts, and the mean distance of the floor's.</summary>
    public (double Card, double Floor, double FloorM) Echoes(double cardM)
    {
        // The cone's cross-section at 1 m is a disc, which is cut into level slices. A slice at the height y < 0 meets the floor at r = h/−y.
        double radius = Math.Tan(Chip.ConeRad), middle = Math.Tan(TiltRad), step = 2 * radius / Slices;
        double top = Target.HeightM / 2 / cardM, bottom = -Math.Min(Target.HeightM / 2, HeightM) / cardM;
        double cardArea = 0, floor = 0, floorMoment = 0;
        for (int slice = 0; slice < Slices; slice++)
        {
            double offset = ((slice + 0.5) * step) - radius, y = middle + offset;
            double width = 2 * Math.Sqrt((radius * radius) - (offset * offset));
            double onCard = Math.Min(width, Target.WidthM / cardM) * Math.Max(0, Math.Min(top, y + (step / 2)) - Math.Max(bottom, y - (step / 2)));
            cardArea += onCard;
            if (y < 0)
            {
                // The light grazes the floor: cos(incidence) = −y.
                double rangeM = HeightM / -y, echo = ((width * step) - onCard) * -y / (rangeM * rangeM);
                (floor, floorMoment) = (floor + echo, floorMoment + (echo * rangeM));
            }
        }

        double least = Math.PI * radius * radius * Chip.LeastSignal;
        return (Target.Reflectance * cardArea / (cardM * cardM) / least, FloorReflectance * floor / least, floor > 0 ? floorMoment / floor : 0);
    }
}
