using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Configuration;

namespace PlatoonNode.Board.Service
{
    /// <summary>
    /// A car's settings on its flash. The file that came by cable counts if it is there, and otherwise the first whole one of two
    /// pushed files. A push writes a file that is not in use, and only then deletes the one that is. So a power cut leaves the old or
    /// the new settings whole, and whatever is deployed by cable afterwards wins, even the very file that the car had before.
    /// </summary>
    internal sealed class SettingsStore
    {
        public const string CablePath = "I:\\car.cfg";
        public const string FirstPath = "I:\\pushed-1.cfg";
        public const string SecondPath = "I:\\pushed-2.cfg";

        private readonly IChip _chip;
        private readonly IChecksum _checksum;
        private string _path;

        /// <summary>Throws <see cref="SetupException"/> unless the flash holds settings that a board can run.</summary>
        public SettingsStore(IChip chip)
        {
            _chip = chip;
            _checksum = chip.OpenChecksum();
            _path = chip.FileExists(CablePath) ? CablePath : IsWhole(FirstPath) ? FirstPath : chip.FileExists(SecondPath) ? SecondPath : CablePath;
            WasPushed = _path != CablePath;
            Config = new NodeConfig();
            string problem = ConfigFile.Read(OverwrittenFile.WithoutOldEnd(chip.ReadFile(_path), _checksum), _checksum, Config);
            if (problem.Length != 0)
            {
                throw SetupException.BadConfiguration(problem);
            }

            Settings = BoardSettings.Of(Config);
            if (!WasPushed)
            {
                // They may hold a key that has since been given up.
                DeleteUnused();
            }
        }

        /// <summary>As at boot. What is stored later counts from the next one.</summary>
        public NodeConfig Config { get; }

        public BoardSettings Settings { get; }

        public bool WasPushed { get; }

        /// <summary>Checks <see cref="KeylessSettings"/> as a boot would, and stores them with this car's key. Returns why not, or empty.</summary>
        public string Store(byte[] keyless)
        {
            var config = new NodeConfig();
            string problem = ConfigFile.Read(keyless, _checksum, config);
            if (problem.Length != 0)
            {
                return problem;
            }

            config.Key = Config.Key;
            try
            {
                problem = NeedOfCable(config, BoardSettings.Of(config));
            }
            catch (SetupException refusal)
            {
                return refusal.Message;
            }

            return problem.Length != 0 ? problem : Replace(ConfigFile.Write(config, _checksum));
        }

        /// <summary>
        /// A mistake in one of these would put the car out of the radio's reach, drive its motor at rest, mistime its cut-off,
        /// or ask for code that it has not.
        /// </summary>
        private string NeedOfCable(NodeConfig config, BoardSettings settings)
        {
            AddressPlan now = Settings.Plan;
            AddressPlan next = settings.Plan;
            string change = config.Id != Config.Id || next.Cars != now.Cars ? "its place or the number of cars"
                : next.Station != now.Station || next.Leader != now.Leader || next.FirstPort != now.FirstPort ? "its addresses"
                : settings.Motor != Settings.Motor ? "its motor driver"
                : config.TickUs != Config.TickUs ? "its tick"
                : config.LawFingerprint != Config.LawFingerprint ? "its law"
                : string.Empty;
            return change.Length == 0 ? change : "they change " + change + ", which needs the cable";
        }

        private string Replace(byte[] file)
        {
            // A write does not truncate, so it must find no file.
            DeleteUnused();
            string path = _path == FirstPath ? SecondPath : FirstPath;
            _chip.WriteFile(path, file);
            if (!IsWhole(path))
            {
                return "its flash did not keep them";
            }

            _chip.DeleteFile(_path);
            _path = path;
            return string.Empty;
        }

        private void DeleteUnused()
        {
            if (_path != FirstPath)
            {
                _chip.DeleteFile(FirstPath);
            }

            if (_path != SecondPath)
            {
                _chip.DeleteFile(SecondPath);
            }
        }

        private bool IsWhole(string path) => _chip.FileExists(path) && ConfigFile.Read(_chip.ReadFile(path), _checksum, new NodeConfig()).Length == 0;
    }
}
