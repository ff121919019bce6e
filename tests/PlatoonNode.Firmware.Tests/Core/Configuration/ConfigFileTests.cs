using System;
using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Configuration
{
    [TestClass]
    public sealed class ConfigFileTests
    {
        /// <summary>Every field of version 1 at its default, as 0.1.0 wrote them, without the checksum.</summary>
        private const string DefaultsOfVersionOne =
            "504E434601000000010000000000000000000000204E000001000000E09304000000000000000000000000000000000000000000"
            + "000000000100000001000000010000000000000000000000CC4C000000000000000001000000000000000000FFFFFF7FFFFFFF7F"
            + "FFFFFF7F00000000000000000000000000000000000000000000040000800000000000004260E500000400003582000000000200"
            + "00200000400D03000000000000000000000000009919000000400000000005000000050000000000";

        [TestMethod]
        public void A_file_reads_back_as_it_was_written()
        {
            byte[] file = File();
            var read = new NodeConfig();

            Assert.AreEqual("", ConfigFile.Read(file, new ToyHash(), read));
            Assert.AreEqual(5, read.Id);
            Assert.AreEqual(7, read.Neighbours[2]);
            Assert.AreEqual(Q(-0.25), read.KaQ16);
            Assert.AreEqual(int.MinValue, read.BoardSettings[1]);
            Assert.AreEqual((byte)0xC8, read.Key[31]);
            Assert.AreEqual(Hex.Of(file), Hex.Of(ConfigFile.Write(read, new ToyHash())));
        }

        [TestMethod]
        public void A_file_has_its_name_its_version_and_the_numbered_fields_that_are_not_at_their_defaults()
        {
            byte[] file = ConfigFile.Write(new NodeConfig { Id = 3, Neighbours = new[] { 2 }, MeasuresSpeed = false }, new ToyHash());

            Assert.AreEqual(
                "504E4346" + "02000000" + "0200000003000000" + "030000000100000002000000" + "0E00000000000000", Hex.Of(Resize(file, file.Length - 4)));
        }

        /// <summary>A stored file leaves out the fields at their defaults, so a changed default would change what that file says.</summary>
        [TestMethod]
        public void A_missing_field_takes_a_default_that_never_changes()
        {
            NodeConfig read = Rig.Car(5, 4);
            Assert.AreEqual("", ConfigFile.Read(FileOfVersionOne(), new ToyHash(), read));
            Assert.AreEqual(12, ConfigFile.Write(read, new ToyHash()).Length, "No field is written, so each is at today's default.");

            read = Rig.Car(5, 4);
            Assert.AreEqual("", ConfigFile.Read(Reseal(Resize(File(), 12)), new ToyHash(), read));
            Assert.AreEqual(12, ConfigFile.Write(read, new ToyHash()).Length);
        }

        [TestMethod]
        public void A_field_of_a_later_firmware_is_refused_by_its_number()
        {
            byte[] file = Resize(File(), File().Length + 8);
            Packet.WriteInt32(file, file.Length - 12, 900);

            AssertRefused("it has a field 900, which this firmware does not know", Reseal(file));
        }

        [TestMethod]
        public void Any_damaged_byte_is_found()
        {
            byte[] file = File();
            for (int at = 0; at < file.Length; at++)
            {
                file[at] ^= 0x80;
                AssertRefused(at < 4 ? "not a PlatoonNode configuration" : "damaged", file);
                file[at] ^= 0x80;
            }
        }

        [TestMethod]
        public void A_file_cut_off_anywhere_is_refused()
        {
            byte[] file = File();
            for (int length = 0; length < file.Length; length++)
            {
                Assert.AreNotEqual("", ConfigFile.Read(Resize(file, length), new ToyHash(), new NodeConfig()), length + " bytes");
            }

            AssertRefused("it ends before BoardSettings", Reseal(Resize(file, file.Length - 4)));
        }

        [TestMethod]
        public void A_file_of_version_1_needs_every_field_even_with_a_right_checksum()
        {
            byte[] file = FileOfVersionOne();
            for (int length = 0; length < file.Length; length++)
            {
                byte[] cut = Resize(file, length);
                Assert.AreNotEqual("", ConfigFile.Read(length < 4 ? cut : Reseal(cut), new ToyHash(), new NodeConfig()), length + " bytes");
            }
        }

        [TestMethod]
        public void Bytes_after_the_last_field_are_refused()
        {
            AssertRefused("after its last field", Reseal(Resize(FileOfVersionOne(), FileOfVersionOne().Length + 4)));
            AssertRefused("not a PlatoonNode configuration", Reseal(Resize(File(), ConfigFile.MaxSize + 1)));
        }

        [TestMethod]
        [DataRow(2, 4, 3, "it has version 3, which this firmware does not know")]
        [DataRow(2, 4, 0, "it has version 0")]
        [DataRow(2, 12, -1, "Id is -1, outside 0 to 60000")]
        [DataRow(2, 16, 2, "it has a field 2")]
        [DataRow(2, 20, int.MaxValue, "the length of Neighbours")]
        [DataRow(2, 24, 5, "car 5 is named twice, or hears itself")]
        [DataRow(1, 8, 65536, "PlatoonId is 65536, outside 0 to 65535")]
        [DataRow(1, 12, 5, "the leader must hear nobody")]
        [DataRow(2, 28, 4, "car 4 is named twice, or hears itself")]
        public void A_wrong_field_under_a_right_checksum_is_named(int version, int at, int value, string problem)
        {
            byte[] file = version == 1 ? FileOfVersionOne() : File();
            Packet.WriteInt32(file, at, value);

            AssertRefused(problem, Reseal(file));
        }

        [TestMethod]
        public void A_key_of_the_wrong_length_is_refused()
        {
            NodeConfig config = Rig.Car(0);
            config.Key = new byte[NodeConfig.KeySize - 1];

            Assert.AreEqual("Key is cut short", ConfigFile.Validate(config));
        }

        private static byte[] File()
        {
            NodeConfig config = Rig.Car(5, 4, 0, 7);
            config.PlatoonId = 1;
            config.KaQ16 = Q(-0.25);
            config.Key[31] = 0xC8;
            config.BoardSettings = new[] { 25, int.MinValue };
            return ConfigFile.Write(config, new ToyHash());
        }

        private static byte[] FileOfVersionOne()
        {
            var file = new byte[(DefaultsOfVersionOne.Length / 2) + 4];
            for (int at = 0; at < file.Length - 4; at++)
            {
                file[at] = Convert.ToByte(DefaultsOfVersionOne.Substring(2 * at, 2), 16);
            }

            return Reseal(file);
        }

        private static byte[] Resize(byte[] file, int length)
        {
            var resized = new byte[length];
            Array.Copy(file, resized, length < file.Length ? length : file.Length);
            return resized;
        }

        private static byte[] Reseal(byte[] file)
        {
            Packet.WriteInt32(file, file.Length - 4, new ToyHash().Compute(file, 0, file.Length - 4));
            return file;
        }

        private static void AssertRefused(string words, byte[] file)
        {
            string problem = ConfigFile.Read(file, new ToyHash(), new NodeConfig());
            Assert.IsTrue(problem.Contains(words), problem);
        }
    }
}
