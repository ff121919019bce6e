"use strict";

// The logged and the modelled speed, their difference, and the duty, on one time axis.
(() => {
  const { dutyTimes, duties, times, logged, model } = Page.data();
  const axis = (text, domain) => ({ title: { text }, domain, fixedrange: true, gridcolor: Page.colour("rule"), zerolinecolor: Page.colour("rule") });
  const thin = colour => ({ color: Page.colour(colour), width: 1.3 });
  const draw = () => Page.plot("fit", [
    { name: "log", x: times, y: logged, mode: times.length < 1000 ? "markers" : "lines", marker: { size: 5 }, line: thin("muted") },
    { name: "model", x: times, y: model, mode: "lines", line: { color: Page.colour("accent"), width: 2 } },
    { name: "model − log", x: times, y: model.map((speed, row) => speed - logged[row]), yaxis: "y2", mode: "lines", line: thin("bad") },
    { name: "duty", x: dutyTimes, y: duties, yaxis: "y3", mode: "lines", line: { ...thin("ink"), shape: "hv" } },
  ], {
    hovermode: "x unified",
    xaxis: { anchor: "y3", ticksuffix: " s" },
    yaxis: { ...axis("speed, m/s", [0.46, 1]), hoverformat: ".3f" },
    yaxis2: { ...axis("error, m/s", [0.23, 0.41]), hoverformat: ".3f" },
    yaxis3: axis("duty", [0, 0.18]),
  });
  matchMedia("(prefers-color-scheme: dark)").onchange = () => location.reload();
  draw().then(() => document.body.dataset.drawn = "true");
})();
