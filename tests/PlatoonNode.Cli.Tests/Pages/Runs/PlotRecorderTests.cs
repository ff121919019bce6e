using CsCheck;
using PlatoonNode.Cli.Pages.Runs;
using PlatoonNode.Sim.Engine;

namespace PlatoonNode.Cli.Pages.Tests.Runs;

[TestClass]
public sealed class PlotRecorderTests
{
    [TestMethod]
    public void Every_bucket_holds_the_extremes_of_its_own_samples_in_their_order() =>
        Seeded.Each(
            Gen.Int[1, 9 * PlotRecorder.Capacity],
            count: 10,
            samples =>
            {
                var random = new Random(samples);
                float[] errorsM = [.. Enumerable.Range(0, samples).Select(_ => random.NextSingle() - 0.5f)];
                var plots = new PlotRecorder(cars: 2);
                for (int tick = 0; tick < samples; tick++)
                {
                    plots.Observe(tick, [default, new CarSample { PositionErrorM = errorsM[tick] }]);
                }

                float[][] chunks = [.. errorsM.Chunk((int)plots.SamplesPerBucket)];
                Assert.HasCount(plots.Buckets, chunks);
                Assert.IsLessThanOrEqualTo(PlotRecorder.Capacity, plots.Buckets);
                foreach (var (bucket, chunk) in chunks.Index())
                {
                    Envelope kept = plots.At(bucket, lane: 1, Channel.Error);
                    var (min, max) = (chunk.Min(), chunk.Max());
                    double fromS = bucket * plots.SamplesPerBucket;
                    Assert.AreEqual(Array.IndexOf(chunk, min) < Array.IndexOf(chunk, max) ? (min, max) : (max, min), (kept.Earlier, kept.Later));
                    Assert.AreEqual((fromS, fromS + chunk.Length - 1), plots.Time(bucket));
                }
            });
}
