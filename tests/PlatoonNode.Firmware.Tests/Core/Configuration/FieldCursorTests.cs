using System;
using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;

namespace PlatoonNode.Core.Tests.Configuration
{
    /// <summary>A list that had one field in version 1, and has gained a second, whose default is 7.</summary>
    [TestClass]
    public sealed class FieldCursorTests
    {
        [TestMethod]
        public void A_new_field_takes_its_default_from_older_words()
        {
            Assert.AreEqual(7, Walk(FieldCursor.Reader(new[] { 1, 5 }, 1), 0));
            Assert.AreEqual(7, Walk(FieldCursor.Reader(new[] { 2, 1, 5 }, 1), 0));
            Assert.AreEqual(8, Walk(FieldCursor.Reader(new[] { 2, 2, 8 }, 1), 0));
        }

        [TestMethod]
        [DataRow(7, "")]
        [DataRow(8, "version 1 has no New")]
        public void Version_1_holds_a_new_field_only_at_its_default(int value, string problem)
        {
            var cursor = FieldCursor.Writer(1, 1);
            Walk(cursor, value);

            Assert.AreEqual(problem, cursor.Problem);
            Assert.AreEqual(2, cursor.Finish().Length);
        }

        [TestMethod]
        public void A_number_cannot_be_used_twice()
        {
            var cursor = FieldCursor.Defaults();
            Walk(cursor, 0);
            string problem = "";
            try
            {
                cursor.Flag(2, "Again", false, false);
            }
            catch (ArgumentException failure)
            {
                problem = failure.Message;
            }

            Assert.AreEqual("Again needs a higher number than the field before it", problem);
        }

        private static int Walk(FieldCursor cursor, int value)
        {
            cursor.Number(1, "Old", 5, 0, 0, 9);
            return cursor.Number(2, "New", value, 7, 0, 9);
        }
    }
}
