using nanoFramework.TestFramework;
using PlatoonNode.Core.Numbers;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Numbers
{
    [TestClass]
    public sealed class Q16Tests
    {
        private static readonly int[] Edges =
        {
            0, 1, -1, 2, -3, 255, 32767, 32768, -32768, 32769, 65535, 65536, -65536, 65537, 11863283, -11863284, 1 << 30, Q16.Max, -Q16.Max, int.MinValue,
        };

        [TestMethod]
        public void Every_pair_of_edge_values_multiplies_to_the_nearest_step_or_saturates()
        {
            foreach (int a in Edges)
            {
                foreach (int b in Edges)
                {
                    Assert.AreEqual(Nearest((double)a * b / Q16.One), Q16.Saturate(Q16.Round((long)a * b)), a + " * " + b);
                }
            }
        }

        [TestMethod]
        public void Every_pair_of_edge_values_divides_to_the_nearest_step_or_saturates()
        {
            foreach (int a in Edges)
            {
                foreach (int b in Edges)
                {
                    if (b > 0)
                    {
                        Assert.AreEqual(Nearest((double)a * Q16.One / b), Q16.DivideSaturating(a, b), a + " / " + b);
                    }
                }
            }
        }

        [TestMethod]
        [DataRow(32767, 0)]
        [DataRow(32768, 1)]
        [DataRow(98303, 1)]
        [DataRow(98304, 2)]
        public void Rounding_treats_both_signs_alike(int productQ32, int roundedQ16)
        {
            Assert.AreEqual((long)roundedQ16, Q16.Round(productQ32));
            Assert.AreEqual((long)-roundedQ16, Q16.Round(-productQ32));
        }

        [TestMethod]
        public void Saturation_is_the_same_on_both_sides()
        {
            Assert.AreEqual(Q16.Max - 1L, Q16.Saturate(Q16.Max - 1L));
            Assert.AreEqual((long)Q16.Max, Q16.Saturate(long.MaxValue));
            Assert.AreEqual(1L - Q16.Max, Q16.Saturate(1L - Q16.Max));
            Assert.AreEqual((long)-Q16.Max, Q16.Saturate(int.MinValue));
        }

        /// <summary>The tick tests both ends of a range this way. nanoCLR must go by the instruction here, and not by the value's type.</summary>
        [TestMethod]
        public void One_unsigned_comparison_of_signed_values_tests_a_range()
        {
            foreach (long value in Edges)
            {
                foreach (long limit in new[] { 0, 1, 32768, 1L << 30 })
                {
                    bool inside = value >= -limit && value <= limit;
                    Assert.AreEqual(inside, (ulong)(value + limit) <= (ulong)(2 * limit));
                    Assert.AreEqual(inside ? "in" : "out", (ulong)(value + limit) > (ulong)(2 * limit) ? "out" : "in");
                }
            }
        }

        [TestMethod]
        public void Decay_is_the_exponential()
        {
            AssertNear(1, Time.DecayQ16(Q(12), 0));
            AssertNear(0.786628, Time.DecayQ16(Q(12), 20_000));
            AssertNear(0.367879, Time.DecayQ16(Q(2), 500_000));
            AssertNear(0, Time.DecayQ16(Q(1000), 500_000));
        }

        private static long Nearest(double value) =>
            value < 0 ? -Nearest(-value) : value >= Q16.Max ? Q16.Max : (long)(value + 0.5);
    }
}
