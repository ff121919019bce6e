"use strict";

(() => {
  const { bandM, stepS, errors, edges } = Page.data();
  const line = (y, name, color) => ({ x0: 0, dx: stepS, y, name, mode: "lines", line: { color, width: 1.6 }, hovertemplate: "%{y:.4f} m" });
  const time = { title: { text: "time (s)" }, hoverformat: ".1f" };
  const legend = { orientation: "h", x: 0, y: 1, yanchor: "bottom", title: { text: "car" } };

  for (const { id, cars } of errors) {
    const traces = cars.map((car, i) => line(car.errorsM, `${i + 1}`, Page.carColour(i + 1)));
    Page.plot(id, traces, { hovermode: "x unified", xaxis: time, yaxis: { title: { text: "position error (m)" } }, legend });
  }

  edges.forEach(({ publishedS, oursS, errorsM }, i) => {
    const dashed = color => ({ color: Page.colour(color), width: 1, dash: "dash" });
    const mark = (x, text) => ({
      type: "line", x0: x, x1: x, yref: "paper", y0: 0, y1: 1, line: dashed("muted"),
      label: { text: ` ${text} ${x.toFixed(2)} s`, textposition: "end", textangle: 0, xanchor: "left", yanchor: "top" },
    });
    const band = { type: "line", xref: "paper", x0: 0, x1: 1, y0: bandM, y1: bandM, line: dashed("bad") };
    Page.plot(`edge-${i}`, [line(errorsM, "largest error", Page.colour("accent"))], {
      xaxis: { ...time, range: [Math.min(oursS, publishedS) - 1, Math.max(oursS, publishedS) + 3] },
      yaxis: { title: { text: "largest error (m)" }, range: [0, 1.6 * bandM] },
      shapes: [band, mark(oursS, "ours"), mark(publishedS, "paper")],
    });
  });
})();
