using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Model.Files.Tests.Writing;

[TestClass]
public sealed class PendingFileTests
{
    private static readonly OutputKind s_note = new("a note", "note");

    [TestMethod]
    public void A_full_disk_is_a_refusal_that_names_the_file_and_leaves_the_earlier_one()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("a.txt", "note from earlier");

        using (var file = new PendingFile(path, s_note))
        {
            file.Write(stream => stream.Write("later"u8));
            var refusal = Assert.ThrowsExactly<InputException>(() => file.Write(_ => throw new IOException("No space left on device")));
            Assert.AreEqual($"{path}: cannot be written. No space left on device", refusal.Message);
        }

        Assert.AreEqual("note from earlier", File.ReadAllText(Assert.ContainsSingle(Directory.GetFiles(folder.Root))));
    }

    [TestMethod]
    public void Files_that_are_written_together_are_refused_together()
    {
        using var folder = new ScratchFolder();
        string mine = folder.Write("b.txt", "a thesis");

        Assert.ThrowsExactly<InputException>(() => PendingFile.WriteAll((folder.PathTo("a.txt"), s_note, [1]), (mine, s_note, [2])));

        Assert.AreEqual("a thesis", File.ReadAllText(Assert.ContainsSingle(Directory.GetFiles(folder.Root))));
    }
}
