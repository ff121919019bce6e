namespace PlatoonNode.Hardware.BringUp;

/// <summary>What a question has the person do or look at. A virtual car does that by itself.</summary>
internal enum Cue
{
    None,
    PressButton,
    ReleaseButton,
    ReadMeter,
    PlaceCard,
    RemoveCard,
    WatchWheels,
    WatchSteering,
    MeasureSteering,
    WatchAim,
    MeasureAim,
    PlaceFloor,
    TapeLeft,
    TapeRight,
    PutOnFloor,
}

/// <summary>The person who stands beside the car.</summary>
internal interface IPerson
{
    void Tell(string text);

    /// <summary>The line that they type, or null if no more will come.</summary>
    /// <param name="cardMm">How far from the bumper <see cref="Cue.PlaceCard"/> wants the card.</param>
    /// <param name="meanwhile">Takes a moment, and is called again and again until they answer.</param>
    string? Ask(string question, Cue cue, int cardMm, Action meanwhile);
}
