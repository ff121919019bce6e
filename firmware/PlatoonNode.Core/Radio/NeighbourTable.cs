using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Radio
{
    /// <summary>The cars that this one listens to.</summary>
    internal sealed class NeighbourTable
    {
        /// <summary>The law's neighbours in their configured order, then the car ahead if it is heard only to correct odometry.</summary>
        public readonly Neighbour[] All;

        /// <summary>Stands for no car.</summary>
        public readonly Neighbour None = new Neighbour();

        /// <summary>Starts the chain of <see cref="Neighbour.Next"/>, which a tick walks for half the cost of an array.</summary>
        public readonly Neighbour First;

        /// <summary>The next car up the road, or <see cref="None"/> if this one does not listen to it.</summary>
        public readonly Neighbour Ahead;

        public readonly bool HearsAhead;

        /// <summary>Indexed by id modulo its length, with no two neighbours in one place: a look-up without a loop.</summary>
        public readonly Neighbour[] BySender;

        public NeighbourTable(NodeConfig config)
        {
            int inLaw = config.Neighbours.Length;
            All = new Neighbour[HearsAheadOnlyForOdometry(config) ? inLaw + 1 : inLaw];
            First = None;
            Ahead = None;

            // No scenario's headways add up to this much. It keeps their sum, times a speed, from overflowing.
            long spareQ16 = Q16.Max;
            for (int i = 0; i < All.Length; i++)
            {
                long headwayQ16 = i < inLaw ? Q16.Clamp(config.HeadwayToQ16(i), -spareQ16, spareQ16) : 0;
                spareQ16 -= Q16.AtLeast(headwayQ16, -headwayQ16);
                First = All[i] = new Neighbour(config, i, headwayQ16, First);
                if (First.Id == config.Id - 1)
                {
                    Ahead = All[i];
                }
            }

            HearsAhead = Ahead != None;
            BySender = IndexBySender();
        }

        private static bool HearsAheadOnlyForOdometry(NodeConfig config)
        {
            foreach (int id in config.Neighbours)
            {
                if (id == config.Id - 1)
                {
                    return false;
                }
            }

            return config.Actuator == Actuator.Duty && config.Id > 0;
        }

        private Neighbour[] IndexBySender()
        {
            int places = 1;
            while (Collides(places))
            {
                places++;
            }

            var bySender = new Neighbour[places];
            for (int i = 0; i < places; i++)
            {
                bySender[i] = None;
            }

            foreach (Neighbour neighbour in All)
            {
                bySender[neighbour.Id % places] = neighbour;
            }

            return bySender;
        }

        private bool Collides(int places)
        {
            for (int i = 0; i < All.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    if ((All[i].Id - All[j].Id) % places == 0)
                    {
                        return true;
                    }
                }
            }

            return false;
        }
    }
}
