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
            Assert.AreEqual(7, Walk(FieldCursor.Reader(new[] { 1, 5 }, 1)));
            Assert.AreEqual(7, Walk(FieldCursor.Reader(new[] { 2, 1, 5 }, 1)));
            Assert.AreEqual(8, Walk(FieldCursor.Reader(new[] { 2, 2, 8 }, 1)));
        }

        [TestMethod]
        public void A_number_cannot_be_used_twice()
        {
            var cursor = FieldCursor.Defaults();
            Walk(cursor);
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

        private static int Walk(FieldCursor cursor)
        {
            cursor.Number(1, "Old", 5, 0, 0, 9);
            return cursor.Number(2, "New", 0, 7, 0, 9);
        }
    }
}
