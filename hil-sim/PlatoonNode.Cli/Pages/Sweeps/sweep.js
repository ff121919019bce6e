"use strict";

(() => {
  const data = Page.data();
  const [across, up, chosen] = ["across", "up", "chosen"].map(id => document.getElementById(id));
  const brief = value => value === Infinity ? "never" : Math.abs(value) >= 1e4 ? value.toExponential(0) : `${Number(value.toPrecision(3))}`;
  const worstBy = (runs, badness) => runs.reduce((worst, i) => badness(i) > badness(worst) ? i : worst);

  /** A map of the share of a cell's runs whose flag is 0. */
  const share = (title, flags, badness) => ({
    title, isShare: true, has: i => flags[i] !== null,
    cell: runs => ({ value: 100 * runs.filter(i => flags[i] === 0).length / runs.length, worst: worstBy(runs, badness) }),
  });

  /** A map of the worst figure in a cell. A sign of −1 makes the smallest the worst. */
  const figure = (title, values, sign = 1) => ({
    title, sign, values, has: i => values[i] !== null,
    cell(runs) {
      const worst = worstBy(runs, i => sign * values[i]);
      return { value: values[worst], worst };
    },
  });

  const maps = [
    share("Did not pass (%)", data.passed, i => (1 - data.passed[i]) * data.run.length - data.rank[i]),
    share("Not safe by check (%)", data.safe, i => (1 - data.safe[i]) * data.run.length - data.rank[i]),
    figure("Least gap (m)", data.minGapM, -1),
    figure("Peak position error (m)", data.positionErrorM),
    figure("Peak gap error (m)", data.gapErrorM),
    figure("Settling time (s)", data.settlingS.map(time => time === -1 ? Infinity : time)),
  ];

  /** The colours end where a few diverged runs would leave all the others alike. Any contact is as dark as a gap can be. */
  function colourRange(values, sign) {
    const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
    const reach = 20 * Math.abs(sorted[sorted.length >> 1]) || Infinity;
    const [low, high] = sorted.length ? [Math.max(sorted[0], 0), Math.min(sorted.at(-1), reach)] : [0, 1];

    // Values that are all alike take the light end.
    const span = Math.max(high - low, 0.01 * low, 0.001);
    return sign < 0 && high > 0 ? [high - span, high] : [low, low + span];
  }

  function ticks(axis) {
    const marks = axis.edges?.map((text, cell) => [cell - 0.5, text]) ?? axis.labels.map((text, cell) => [cell, text]);
    const shown = marks.filter((_, i) => i % Math.ceil(marks.length / 12) === 0);
    return {
      title: { text: axis.key, standoff: 8 }, showgrid: false, automargin: true, fixedrange: true,
      tickvals: shown.map(([at]) => at),
      ticktext: shown.map(([, text]) => Page.text(text.length > 24 ? `…${text.slice(-23)}` : text)),
    };
  }

  const place = (axis, cell) => `${axis.key} = ${Page.text(axis.labels[cell])}<br>`;
  const told = cell => `<b>${brief(cell.value)}</b> over ${cell.runs.length} run${cell.runs.length === 1 ? "" : "s"}`;

  /** One bad run among thousands must show, so a share of zero has a light band of the colour bar to itself. */
  function colours(map) {
    const [light, low, high, dark] = ["#f7f3dc", "#f6c26b", "#dc5f3b", "#7a1233"];
    if (map.isShare) {
      return {
        zmin: -25, zmax: 100, shade: value => value || -12.5,
        colorscale: [[0, light], [0.2, light], [0.2, low], [0.76, high], [1, dark]],
        marks: { tickvals: [-12.5, 25, 50, 75, 100], ticktext: ["0", "25", "50", "75", "100"] },
      };
    }

    const [zmin, zmax] = colourRange(map.cells.flat().map(cell => cell?.value), map.sign);
    return { zmin, zmax, shade: value => Math.min(zmax, Math.max(zmin, value)), colorscale: [[0, light], [0.35, low], [0.7, high], [1, dark]] };
  }

  function drawHeatMap(map, x, y) {
    const each = show => map.cells.map((row, j) => row.map((cell, i) => cell && show(cell, i, j)));
    const { shade, marks, ...scale } = colours(map);
    Page.plot(map.element, [{
      type: "heatmap", ...scale, xgap: 1, ygap: 1, hoverongaps: false, hoverinfo: "text",
      z: each(cell => shade(cell.value)),
      customdata: each(cell => cell.worst),
      text: each(cell => brief(cell.value)).map(row => row.map(text => text ?? "")),
      texttemplate: x.labels.length <= 12 && y.labels.length <= 14 ? "%{text}" : "",
      textfont: { size: 11 },
      hovertext: each((cell, i, j) => place(x, i) + place(y, j) + told(cell)),
      reversescale: map.sign < 0,
      colorbar: { thickness: 10, outlinewidth: 0, xpad: 4, ...marks },
    }], { xaxis: ticks(x), yaxis: ticks(y) });
  }

  /** Numbers stand at their values, on a logarithmic axis if they span a wide range in even ratios. Other values stand side by side. */
  function curveAxis(axis) {
    const values = axis.labels.map(Number);
    if (!values.every(Number.isFinite)) {
      const ordered = axis.labels.every(label => Number.isFinite(parseFloat(label)));
      return { at: values.map((_, cell) => cell), ordered, xaxis: { ...ticks(axis), range: [-0.5, values.length - 0.5] } };
    }

    const ratios = values.slice(1).map((value, i) => value / values[i]);
    const geometric = ratios.length > 1 && values[0] > 0 && ratios.every(ratio => ratio > 1.2 && Math.abs(ratio / ratios[0] - 1) < 0.01);
    const marks = geometric ? { type: "log", tickvals: values } : { type: "linear" };
    return { at: values, ordered: axis.key !== "seed", xaxis: { title: { text: axis.key, standoff: 8 }, automargin: true, ...marks } };
  }

  /** A platoon that never settles has no time to draw, so it gets a cross above the others. */
  function drawCurve(map, x) {
    const { at, ordered, xaxis } = curveAxis(x);
    const points = map.cells[0].flatMap((cell, i) => cell ? [{ ...cell, at: at[i], text: place(x, i) + told(cell) }] : []).sort((a, b) => a.at - b.at);
    const trace = (name, shown, y, style) => ({
      name, x: shown.map(point => point.at), y: shown.map(point => Number.isFinite(y(point)) ? y(point) : null), customdata: shown.map(point => point.worst),
      hovertext: shown.map(point => point.text), hoverinfo: "text", mode: ordered ? "lines+markers" : "markers", ...style,
    });
    const median = ({ runs }) => {
      const sorted = runs.map(i => map.values[i]).sort((a, b) => a - b);
      return (sorted[(runs.length - 1) >> 1] + sorted[runs.length >> 1]) / 2;
    };
    const several = !map.isShare && points.some(point => point.runs.length > 1);
    const never = points.filter(point => point.value === Infinity);
    const top = 1.15 * Math.max(1, ...points.flatMap(point => [point.value, several ? median(point) : 0]).filter(Number.isFinite));
    const traces = [
      trace(several ? "worst" : "result", points, point => point.value, { marker: { color: Page.colour("accent"), size: 7 } }),
      ...several ? [trace("median", points, median, { hoverinfo: "skip", line: { dash: "dot" }, marker: { color: Page.colour("muted"), size: 4 } })] : [],
      ...never.length ? [trace("never", never, () => top, { mode: "markers", marker: { color: Page.colour("bad"), symbol: "x", size: 9 } })] : [],
    ];
    Page.plot(map.element, traces, {
      xaxis, yaxis: map.isShare ? { range: [-5, 105] } : { exponentformat: "e" }, hovermode: "closest", showlegend: traces.length > 1,
    });
  }

  function draw() {
    const x = data.axes[across.value];
    const y = data.axes[up.value];
    const runsIn = (y?.labels ?? [""]).map(() => x.labels.map(() => []));
    data.run.forEach((_, i) => runsIn[y?.cell[i] ?? 0][x.cell[i]].push(i));

    for (const map of maps) {
      map.cells = runsIn.map(row => row.map(all => {
        const runs = all.filter(map.has);
        return runs.length ? { ...map.cell(runs), runs } : null;
      }));
      (y ? drawHeatMap : drawCurve)(map, x, y);
    }
  }

  function show(i) {
    const sets = data.axes.map(axis => ` --set ${axis.words[axis.word[i]]}`).join("");
    chosen.querySelector("span").textContent = `Run ${data.run[i]}, ${data.status[i]}:`;
    chosen.querySelector("pre").textContent = `platoon ${data.verb[i]} ${data.arguments}${sets}`;
    chosen.hidden = false;
  }

  for (const map of maps) {
    const panel = document.getElementById("maps").appendChild(document.createElement("div"));
    panel.appendChild(document.createElement("h3")).textContent = map.title;
    map.element = panel.appendChild(document.createElement("div"));
  }

  draw();
  across.onchange = up.onchange = draw;
  for (const map of maps) {
    map.element.on("plotly_click", ({ points: [point] }) => show(point.customdata));
  }
})();
