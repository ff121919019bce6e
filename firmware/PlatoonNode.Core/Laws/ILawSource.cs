using PlatoonNode.Core.OwnLaws;

namespace PlatoonNode.Core.Laws
{
    /// <summary>The user's law that a program holds: built into a board's image, or compiled for --law.</summary>
    internal interface ILawSource
    {
        /// <summary>Of the law's code, and never 0. A configuration names its law by this.</summary>
        int Fingerprint { get; }

        OwnLaw Create();
    }
}
