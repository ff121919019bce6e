using System.Numerics;

namespace PlatoonNode.Sim.Studies.Measuring;

internal static class Fourier
{
    /// <summary>X_k = Σ x_n·e^(−2πj·k·n/N), in place, by Cooley and Tukey's method. N must be a power of two.</summary>
    public static void Transform(Span<Complex> values)
    {
        for (int i = 1, reversed = 0; i < values.Length; i++)
        {
            int bit = values.Length / 2;
            for (; (reversed & bit) != 0; bit /= 2)
            {
                reversed ^= bit;
            }

            reversed ^= bit;
            if (i < reversed)
            {
                (values[i], values[reversed]) = (values[reversed], values[i]);
            }
        }

        for (int half = 1; half < values.Length; half *= 2)
        {
            for (int k = 0; k < half; k++)
            {
                var turn = Complex.FromPolarCoordinates(1, -Math.PI * k / half);
                for (int i = k; i < values.Length; i += 2 * half)
                {
                    Complex odd = turn * values[i + half];
                    (values[i], values[i + half]) = (values[i] + odd, values[i] - odd);
                }
            }
        }
    }
}
