"use strict";

/** What a panel says of the place where the cursor stands. */
const Readout = {
  /** The x of the nearest point, then each series' value there, then the notes of the bars. */
  of(panel, view, pointedX) {
    const nearest = (xs, x) => (next => next > 0 && x - xs[next - 1] < xs[next] - x ? next - 1 : next)(Figure.indexAt(xs, x));
    const points = view.series.map(series => series.xs ?? panel.xs).map(xs => xs[nearest(xs, pointedX)]);
    const x = points.sort((one, other) => Math.abs(one - pointedX) - Math.abs(other - pointedX))[0] ?? pointedX;
    const values = view.series.map(({ xs = panel.xs, ys, estimates, colour }) => {
      const value = row => Readout.number(x < xs[0] || x > xs.at(-1) ? NaN : row[nearest(xs, x)]);
      return Readout.item(colour, value(ys) + (estimates && view.estimates ? ` (${value(estimates)})` : ""));
    });
    const place = Object.assign(document.createElement("b"), { textContent: (panel.x.isLog ? x.toPrecision(3) : x.toFixed(2)) + panel.x.suffix });
    return [place, ...values, ...panel.bars.flatMap(bars => Readout.notes(bars, panel.y.ticks, x))];
  },

  /** Lanes with the same note are listed together. */
  notes({ items, colour, areLabelled }, lanes, x) {
    const here = items.filter(bar => bar.note && bar.from <= x && x < bar.to);
    const lanesOf = note => here.filter(bar => bar.note === note).map(bar => lanes[bar.lane].text).join(", ");
    return [...new Set(here.map(bar => bar.note))].slice(0, 4).map(note => Readout.item(colour, areLabelled ? note : `${note}: ${lanesOf(note)}`));
  },

  number: value => Number.isNaN(value) ? "-" : Math.abs(value) < 1e4 ? value.toFixed(3).replace("-0.000", "0.000") : value.toExponential(1),

  item(colour, text) {
    const item = document.createElement("span");
    item.append(Object.assign(document.createElement("i"), { className: "swatch", style: `color: var(--${colour})` }), text);
    return item;
  },
};
