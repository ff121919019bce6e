"use strict";

/** The two plots of the frequency response, on logarithmic axes. */
function drawResponse({ radps, cars }, carColour) {
  const x = Page.floats(radps);
  for (const measure of ["fromLeader", "fromHeard"]) {
    const traces = cars.map(car => ({
      x, y: Page.floats(car[measure]), name: `car ${car.id}`, mode: "lines", line: { color: carColour(car.id), width: 1.5 }, hovertemplate: "%{y:.4g}",
    }));

    // The fall at high frequencies would flatten the peak, which is what matters.
    const top = Math.log10(Math.max(1, ...traces.flatMap(trace => Math.max(...trace.y.filter(Number.isFinite)))));
    Page.plot(measure, traces, {
      hovermode: "x unified",
      xaxis: { type: "log", title: { text: "frequency (rad/s)" }, dtick: 1, tickformat: "~g", hoverformat: ".3g" },
      yaxis: { type: "log", title: { text: "ratio of the swings" }, range: [-1, 1.05 * top + 0.1], dtick: top < 2 ? "D2" : undefined, minorloglabels: "complete" },
      shapes: [{ type: "line", xref: "paper", x0: 0, x1: 1, y0: 1, y1: 1, line: { color: Page.colour("muted"), width: 1, dash: "4px,3px" } }],
    });
  }
}
