"use strict";

/** The panel of modes and faults: a lane for each car, under one for each fault. */
function modePanel(run) {
  const lanes = run.cars.map(car => ({ ...car, name: car.id === 0 ? "leader" : `car ${car.id}` }));
  if (run.all) {
    lanes.push({ ...run.all, name: "worst" });
  }

  // A fault that recurs keeps its lane. Past the eighth, all share the last.
  const faultName = fault => `${fault.kind}, ${fault.vehicle === null ? "every car" : `car ${fault.vehicle}`}`;
  const faultNames = [...new Set(run.faults.toSorted((one, other) => one.fromS - other.fromS).map(faultName))];
  const faultLabels = faultNames.length > 8 ? [...faultNames.slice(0, 7), `${faultNames.length - 7} more`] : faultNames;
  const faults = run.faults.map(fault => ({ ...fault, row: Math.min(7, faultNames.indexOf(faultName(fault))) }));
  const names = [...faultLabels.map(() => "fault"), ...lanes.map(lane => lane.name)];
  const spansOf = key => lanes.flatMap(lane => lane[key].map(span => ({ ...span, row: names.indexOf(lane.name) })));
  const modes = spansOf("modes");
  const layers = [
    ...Object.entries(Page.modeColours).map(([name, colour]) => ({ name, colour, half: 0.36, spans: modes.filter(span => span.mode === name) })),
    { name: "guard braking", colour: Page.colour("ink"), half: 0.12, spans: spansOf("guarded") },
    { name: "fault", colour: Page.colour("bad"), half: 0.36, spans: faults, opacity: 0.4 },
  ].filter(layer => layer.spans.length);

  // A layer is one path of boxes, which stays quick for thousands. Its outline keeps the briefest box in sight.
  const traces = layers.map(({ name, colour, half, spans, opacity }) => ({
    name, opacity, mode: "lines", fill: "toself", fillcolor: colour, line: { color: colour, width: name === "cooperative" ? 0 : 1 }, hoverinfo: "skip",
    x: spans.flatMap(({ fromS, toS }) => [fromS, toS, toS, fromS, fromS, null]),
    y: spans.flatMap(({ row }) => [row - half, row - half, row + half, row + half, row - half, null]),
  }));

  /** At the start of the lane's first fault in view, and to its left where the right has no room. */
  function label(text, row, [fromS, toS]) {
    const startS = Math.min(...faults.filter(fault => fault.row === row && fault.toS >= fromS).map(fault => Math.max(fault.fromS, fromS)));
    const xanchor = startS > (fromS + toS) / 2 ? "right" : "left";
    return startS > toS ? [] : [{ x: startS, y: row, text, xanchor, showarrow: false, font: { size: 11, color: Page.colour("ink") } }];
  }

  const covers = (span, timeS) => span.fromS <= timeS && (timeS < span.toS || span.toS >= run.durationS);

  return {
    id: "modes",
    heightPx: 20 * names.length + 34,
    key: layers.map(layer => ({ colour: layer.colour, text: layer.name })),
    traces: () => traces,
    layout: range => ({
      yaxis: { range: [names.length - 0.5, -0.5], tickvals: names.map((_, row) => row), ticktext: names, showgrid: false },
      annotations: faultLabels.flatMap((text, row) => label(text, row, range)),
    }),

    /** The faults in force, and the cars grouped by mode and cause. */
    readout(timeS) {
      const groups = new Map();
      for (const lane of lanes) {
        const { mode, cause } = lane.modes.find(span => covers(span, timeS)) ?? lane.modes[0];
        const state = cause === "none" ? mode : `${mode} (${cause})`;
        groups.set(state, { mode, cars: [...(groups.get(state)?.cars ?? []), lane.id ?? lane.name] });
      }

      return [
        ...run.faults.filter(fault => covers(fault, timeS)).slice(0, 4).map(fault => ({ colour: Page.colour("bad"), text: faultName(fault) })),
        ...[...groups].map(([state, { mode, cars }]) => ({ colour: Page.modeColours[mode], text: `${state}: ${cars.join(", ")}` })),
      ];
    },
  };
}
