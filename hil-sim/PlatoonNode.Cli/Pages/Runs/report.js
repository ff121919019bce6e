"use strict";

// Draws the panels over time. They share one time range and one cursor.
(() => {
  const run = Page.data();
  const margin = { l: 56, r: 8, t: 6, b: 26 };
  const wholeRun = [0, run.durationS || 1];
  const times = Page.floats(run.times);
  const hidden = new Set();
  const estimates = document.getElementById("estimates");

  // By lane, so that the sample of a long platoon repeats no colour. A car without a lane is grey.
  const lanes = new Map(run.cars.map((car, lane) => [car.id, lane]));
  const carColour = id => lanes.has(id) ? Page.carColour(lanes.get(id)) : Page.colour("muted");
  let range = linkedRange() ?? (run.divergedS > 0 ? [0, run.divergedS] : wholeRun);

  /** The address keeps the zoom, as #t=12,20, so that a link or a reload shows the same stretch. */
  function linkedRange() {
    const [fromS, toS] = /^#t=(-?[\d.]+),([\d.]+)$/.exec(location.hash)?.slice(1).map(Number) ?? [];
    return fromS < toS ? [fromS, toS] : null;
  }

  /** The index of the first point at or after a time, or of the last point. */
  function indexAt(timeS) {
    let low = 0;
    for (let high = times.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      [low, high] = times[middle] < timeS ? [middle + 1, high] : [low, middle];
    }

    return low;
  }

  /**
   * The points in the time range and one more at each end. Plotly gets only these, so it scales the other axis to them.
   * Where there are more than a screen can show, each run of them is cut to its least and its greatest, in their order.
   */
  function inView(values, columns) {
    const [first, end] = [Math.max(0, indexAt(range[0]) - 1), indexAt(range[1]) + 1];
    const stride = Math.ceil((end - first) / columns);
    const [x, y] = [[], []];
    for (let start = first; start < end; start += stride) {
      let [low, high] = [start, start];
      for (let i = start + 1; i < Math.min(end, start + stride); i++) {
        low = values[i] < values[low] || Number.isNaN(values[low]) ? i : low;
        high = values[i] > values[high] || Number.isNaN(values[high]) ? i : high;
      }

      for (const i of low === high ? [low] : [Math.min(low, high), Math.max(low, high)]) {
        x.push(times[i]);
        y.push(values[i]);
      }
    }

    return { x, y };
  }

  const across = { xref: "paper", x0: 0, x1: 1 };
  const upright = (fromS, toS = fromS) => ({ x0: fromS, x1: toS, yref: "paper", y0: 0, y1: 1 });
  const dashed = colour => ({ type: "line", line: { color: Page.colour(colour), width: 1, dash: "4px,3px" } });
  const shaded = (colour, opacity) => ({ type: "rect", layer: "below", fillcolor: Page.colour(colour), opacity, line: { width: 0 } });
  const moment = (timeS, colour, text) => ({
    ...upright(timeS), ...dashed(colour),
    label: {
      text: ` ${text} `, textposition: "end", textangle: 0, yanchor: "top", font: { size: 11, color: Page.colour(colour) },
      xanchor: timeS > range[0] + 0.75 * (range[1] - range[0]) ? "right" : "left",
    },
  });

  /** What a channel's values are judged against, and the events that may explain them. */
  function marks(channel) {
    const shapes = run.faults.slice(0, 50).map(fault => ({ ...upright(fault.fromS, fault.toS), ...shaded("bad", 0.06) }));
    for (const { label, failed, fromS, toS } of run.events.slice(0, 50)) {
      shapes.push(moment(fromS, failed ? "warn" : "accent", failed ? `no ${label}` : label), { ...upright(fromS, toS), ...shaded("accent", 0.06) });
    }
    if (run.contactS !== null) {
      shapes.push(moment(run.contactS, "bad", "contact"));
    }

    if (run.divergedS !== null) {
      shapes.push({ ...upright(run.divergedS), ...dashed("bad") });
    }

    if (channel === "error" && run.settlingS > 0) {
      shapes.push(moment(run.settlingS, "good", "settled"), { ...across, y0: -run.bandM, y1: run.bandM, ...shaded("good", 0.1) });
    }

    if (channel === "gap" && (run.requiredGapM !== null || run.contactS !== null)) {
      shapes.push({ ...across, y0: run.requiredGapM ?? 0, y1: run.requiredGapM ?? 0, ...dashed("bad") });
    }

    return shapes;
  }

  function linePanel(channel) {
    const leaderHasIt = channel !== "error" && channel !== "gap";
    const lines = run.cars.filter(car => car.id > 0 || leaderHasIt).map(car => ({
      id: car.id, values: Page.floats(car[channel]), believed: car[`estimated-${channel}`] && Page.floats(car[`estimated-${channel}`]),
    }));
    const band = run.all?.low[channel] ? [Page.floats(run.all.low[channel]), Page.floats(run.all.high[channel])] : [];
    const shown = () => lines.filter(line => !hidden.has(line.id));

    // A dot costs the browser far more than a corner of a line.
    const trace = (values, style) => ({ ...inView(values, style.marker ? 500 : 2000), mode: "lines", hoverinfo: "skip", ...style });
    const hasEstimate = line => line.believed && estimates.checked;
    const dots = id => channel === "range" ? { mode: "markers", marker: { color: carColour(id), size: 2.5 } } : {};
    const figure = value => Number.isNaN(value) ? "-" : Math.abs(value) < 1e4 ? value.toFixed(3).replace("-0.000", "0.000") : value.toExponential(1);
    return {
      id: channel,
      traces: () => [
        ...band.map((values, i) => trace(values, {
          name: "all followers", showlegend: i === 1, line: { width: 0.6, color: "#8793a6" }, fill: i ? "tonexty" : "none", fillcolor: "rgba(135,147,166,0.22)",
        })),
        ...shown().filter(hasEstimate).reverse().map(({ id, believed }) =>
          trace(believed, { name: `car ${id}, estimate`, opacity: 0.35, line: { color: carColour(id), width: 1 } })),
        ...shown().reverse().map(({ id, values }) => trace(values, { name: `car ${id}`, line: { color: carColour(id), width: 1.5 }, ...dots(id) })),
      ],
      layout: () => ({ shapes: marks(channel), yaxis: { exponentformat: "e", nticks: 6 } }),
      readout: timeS => shown().map(line => ({
        colour: carColour(line.id),
        text: figure(line.values[indexAt(timeS)]) + (hasEstimate(line) ? ` (${figure(line.believed[indexAt(timeS)])})` : ""),
      })),
    };
  }

  /** An element with a dot of colour before its text. */
  function labelled(tag, { colour, text }) {
    const element = document.createElement(tag);
    const swatch = Object.assign(document.createElement("i"), { className: "swatch" });
    swatch.style.background = colour;
    element.append(swatch, text);
    return element;
  }

  const showOnTrack = run.lap ? trackPlayer(document.getElementById("track"), run.lap, Page.floats) : () => {};
  const panels = [...run.channels.map(linePanel), ...(document.getElementById("modes") ? [modePanel(run)] : [])];
  const part = (panel, name) => document.querySelector(`#${panel.id} .${name}`);
  const wholeRunButton = document.getElementById("whole-run");

  function draw() {
    wholeRunButton.disabled = range === wholeRun;
    return Promise.all(panels.map(panel => {
      const layout = panel.layout(range);
      return Page.plot(part(panel, "plot"), panel.traces(), {
        ...layout, margin, showlegend: false, hovermode: false, legend: { traceorder: "reversed" },
        xaxis: { range: [...range], ticksuffix: " s", exponentformat: "none" },
        yaxis: { ...layout.yaxis, fixedrange: true },
      }, { doubleClick: false, showTips: false });
    }));
  }

  function zoom(to) {
    range = to;
    history.replaceState(null, "", range === wholeRun ? "#" : `#t=${range.map(timeS => timeS.toFixed(3))}`);
    draw();
  }

  /** Puts the cursor and every car's values on all panels, or takes them away where the pointer is off the plot. */
  function point(event) {
    const box = event.currentTarget.getBoundingClientRect();
    const fraction = (event.clientX - box.left - margin.l) / (box.width - margin.l - margin.r);
    const off = event.type === "pointerleave" || fraction < 0 || fraction > 1;
    const timeS = times[indexAt(range[0] + fraction * (range[1] - range[0]))];
    if (!off) {
      showOnTrack(timeS);
    }

    for (const panel of panels) {
      part(panel, "cursor").hidden = off;
      part(panel, "cursor").style.left = `${event.clientX - box.left}px`;
      part(panel, "readout").replaceChildren(...off ? [] : [
        Object.assign(document.createElement("b"), { textContent: `${timeS.toFixed(2)} s` }),
        ...panel.readout(timeS).map(item => labelled("span", item)),
      ]);
    }
  }

  for (const { id } of run.cars) {
    const button = labelled("button", { colour: carColour(id), text: id === 0 ? "leader" : `car ${id}` });
    button.ariaPressed = "true";
    button.onclick = () => {
      hidden.has(id) ? hidden.delete(id) : hidden.add(id);
      button.ariaPressed = String(!hidden.has(id));
      draw();
    };
    document.getElementById("cars").append(button);
  }

  for (const element of document.querySelectorAll("[data-car]")) {
    element.style.setProperty("--car", carColour(Number(element.dataset.car)));
  }

  for (const panel of panels.filter(panel => panel.key)) {
    const key = Object.assign(document.createElement("div"), { className: "key" });
    key.append(...panel.key.map(item => labelled("span", item)));
    key.append(part(panel, "readout"));
    part(panel, "frame").after(key);
    part(panel, "plot").style.height = `${panel.heightPx}px`;
  }

  for (const button of document.querySelectorAll("[data-at]")) {
    const atS = Number(button.dataset.at);
    const spanS = Math.max(3, 20 * wholeRun[1] / times.length);
    button.onclick = () => {
      zoom([Math.max(0, atS - spanS), Math.min(wholeRun[1], atS + spanS)]);
      showOnTrack(atS);
    };
  }

  wholeRunButton.onclick = () => zoom(wholeRun);
  estimates?.addEventListener("change", draw);
  matchMedia("(prefers-color-scheme: dark)").onchange = draw;
  if (run.response) {
    drawResponse(run.response, carColour);
  }

  draw().then(() => {
    for (const panel of panels) {
      const plot = part(panel, "plot");
      plot.on("plotly_relayout", change => {
        if (Object.keys(change).some(key => key.startsWith("xaxis.range"))) {
          zoom([...plot.layout.xaxis.range]);
        }
      });
      plot.on("plotly_doubleclick", () => zoom(wholeRun));
      plot.onpointermove = plot.onpointerleave = point;
    }

    document.body.dataset.drawn = "true";
  });
})();
