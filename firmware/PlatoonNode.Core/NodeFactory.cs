#nullable disable

using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Safety;

namespace PlatoonNode.Core
{
    internal delegate IAuthenticator AuthenticatorSource(byte[] key);

    /// <summary>How every host builds its nodes. A host brings two things: its way to sign, and the user's law that it holds, if any.</summary>
    internal sealed class NodeFactory
    {
        private readonly AuthenticatorSource _authenticators;
        private readonly ILawSource _ownLaw;

        public NodeFactory(AuthenticatorSource authenticators, ILawSource ownLaw = null)
        {
            _authenticators = authenticators;
            _ownLaw = ownLaw;
        }

        /// <summary>Null if the configuration names a user's law that this host does not hold.</summary>
        public Node Build(NodeConfig config, long bootNonce) =>
            OwnLawHost.Serves(_ownLaw, config) ? new Node(config, _authenticators(config.Key), bootNonce, _ownLaw) : null;
    }
}
