using PlatoonNode.Model.Scenarios.Tracks;

namespace PlatoonNode.Sim.Tests.Campaigns;

/// <summary>The track of a draw: an oval, or an L with a corner that turns the other way, driven in either direction.</summary>
internal static class RandomTrack
{
    public static string Lines(Cup cup)
    {
        double radiusM = cup.Between("radius_m", 1, 4);
        double straightM = cup.Between("straight_m", 0, 8);
        string walls = cup.Chance("wall_m", 0.5) ? $"\nwall_m = {cup.Between("wall_m", 0.4, 1.5)}" : "";
        if (!cup.Chance("segment", 0.4))
        {
            double lapM = new Track(Track.Oval(straightM, radiusM)).LengthM;
            string crossbars = cup.Chance("crossbars_m", 0.2) ? $"\ncrossbars_m = [{0.1 * lapM:0.##}, {0.3 * lapM:0.##}, {0.6 * lapM:0.##}]" : "";
            return $"\n[track]\nshape = \"oval\"\nstraight_m = {straightM}\nradius_m = {radiusM}{walls}{crossbars}";
        }

        // Each long side is two short ones and a corner, so the line closes.
        int turnDeg = cup.Chance("clockwise", 0.5) ? -90 : 90;
        double shortM = 0.01 + (straightM / 3);
        double longM = 2 * (shortM + radiusM);
        (double SideM, int TurnDeg)[] sides = [(longM, turnDeg), (shortM, turnDeg), (shortM, -turnDeg), (shortM, turnDeg), (shortM, turnDeg), (longM, turnDeg)];
        return $"\n[track]{walls}" + string.Concat(sides.Select(side =>
            $"\n\n[[track.segment]]\nstraight_m = {side.SideM:0.####}\n\n[[track.segment]]\nradius_m = {radiusM}\nturn_deg = {side.TurnDeg}"));
    }
}
