using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace PlatoonNode.Model.Design.Tests;

[TestClass]
public sealed class RiccatiTests
{
    // From a separate double-precision solver.
    [TestMethod]
    [DataRow(0.1, 0.1, 1, 0.474342, 1.354757, 0.197477)]
    [DataRow(0.1, 0.1, 3, 0.368932, 1.053700, 0.153593)]
    [DataRow(0.1, 1.0, 1, 1.500000, 3.037878, 0.826234)]
    [DataRow(0.1, 1.0, 3, 1.166667, 2.362794, 0.642626)]
    [DataRow(0.1, 7.0, 1, 3.968627, 7.167962, 2.988918)]
    [DataRow(0.1, 7.0, 3, 3.086710, 5.575082, 2.324714)]
    [DataRow(0.34, 0.1, 1, 0.474342, 1.453355, 0.489327)]
    [DataRow(0.34, 0.1, 3, 0.368932, 1.130387, 0.380588)]
    [DataRow(0.34, 1.0, 1, 1.500000, 3.262421, 1.297797)]
    [DataRow(0.34, 1.0, 3, 1.166667, 2.537439, 1.009398)]
    [DataRow(0.34, 7.0, 1, 3.968627, 7.478763, 3.562444)]
    [DataRow(0.34, 7.0, 3, 3.086710, 5.816816, 2.770790)]
    [DataRow(0.55, 0.1, 1, 0.474342, 1.531960, 0.736679)]
    [DataRow(0.55, 0.1, 3, 0.368932, 1.191524, 0.572973)]
    [DataRow(0.55, 1.0, 1, 1.500000, 3.437763, 1.689406)]
    [DataRow(0.55, 1.0, 3, 1.166667, 2.673816, 1.313982)]
    [DataRow(0.55, 7.0, 1, 3.968627, 7.731017, 4.045825)]
    [DataRow(0.55, 7.0, 3, 3.086710, 6.013013, 3.146753)]
    public void Gains_match_the_reference(double tauS, double epsilon, int neighbours, double kp, double kv, double ka)
    {
        Gains gains = Riccati.Design(tauS, epsilon, neighbours, null).Gains;

        Assert.AreEqual(kp, gains.Kp, 1e-6);
        Assert.AreEqual(kv, gains.Kv, 1e-6);
        Assert.AreEqual(ka, gains.Ka, 1e-6);
    }

    [TestMethod]
    public void P_is_positive_definite_and_solves_the_equation_for_any_lag_and_epsilon()
    {
        Seeded.Each(Gen.Select(Seeded.Decades(-3, 2), Seeded.Decades(-6, 6)), 300, drawn =>
        {
            var (tauS, epsilon) = drawn;
            RiccatiDesign design = Riccati.Design(tauS, epsilon, 2, 0.7);
            var p = Matrix<double>.Build.DenseOfRowArrays(design.P);
            var a = Matrix<double>.Build.DenseOfRowArrays([0, 1, 0], [0, 0, 1], [0, 0, -1 / tauS]);
            var pb = p * Matrix<double>.Build.DenseOfColumnArrays([0, 0, 1 / tauS]);

            var residual = (p * a) + (a.Transpose() * p) - (pb * pb.Transpose()) + Matrix<double>.Build.DenseDiagonal(3, epsilon);

            Assert.IsLessThan(1e-12 * (p * a).FrobeniusNorm(), residual.FrobeniusNorm());
            Assert.IsGreaterThan(0, p.Cholesky().Determinant);
            Assert.AreEqual(0.7 * pb[1, 0], design.Gains.Kv, 1e-12 * design.Gains.Kv);
        });
    }

    [TestMethod]
    public void The_smallest_alpha_of_Theorem_3_still_gives_a_stable_loop()
    {
        Seeded.Each(Gen.Select(Seeded.Decades(-2, 1), Seeded.Decades(-3, 4), Gen.Int[1, 8]), 300, drawn =>
        {
            var (tauS, epsilon, neighbours) = drawn;

            RiccatiDesign design = Riccati.Design(tauS, epsilon, neighbours, Riccati.SmallestAlpha(neighbours));

            Assert.IsTrue(new CarLoop(tauS, design.Gains, neighbours).IsStable);
            Assert.IsLessThan(0, design.Poles[0].Real);
        });
    }

    [TestMethod]
    public void With_alpha_times_n_of_one_a_large_epsilon_sends_two_poles_to_the_regulators_zeros()
    {
        // The stable roots of 1 − s² + s⁴, which is why no epsilon makes the slowest pole faster than 0.866/s.
        var slowest = Riccati.Design(0.3, 1e6, 2, 0.5).Poles[0];

        Assert.AreEqual(-Math.Sqrt(3) / 2, slowest.Real, 1e-4);
        Assert.AreEqual(0.5, slowest.Imaginary, 1e-4);
    }
}
