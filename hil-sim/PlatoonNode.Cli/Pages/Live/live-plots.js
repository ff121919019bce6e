"use strict";

/** Keeps the last half minute of frames in the panels that LivePlots.cs describes. */
class RollingPlots {
  static #windowS = 30;

  /** Each car's value in the panel of that id. */
  static #values = {
    speed: car => car.speedMps,
    gap: car => car.gapErrorM,
    link: car => car.link && 100 * car.link,
    line: car => car.lineErrorM && 1000 * car.lineErrorM,
  };

  #panels = Object.values(PlotView.all).flatMap(view => view.plot.panels.map(panel => ({ view, panel })));
  #stale = new Set();
  #frames = [];

  constructor(setup) {
    this.cars = setup.cars;
    this.#drawInTurn();
  }

  add(frames) {
    if (frames.length > 0) {
      this.#frames = this.#frames.concat(frames).filter(frame => frame.timeS >= frames.at(-1).timeS - RollingPlots.#windowS);
      this.#panels.forEach(entry => this.#stale.add(entry));
    }
  }

  /** The stop key waits for whatever the page is doing. So panels are drawn one at a time, with a rest after each that is twice as long as it took. */
  async #drawInTurn() {
    const [next] = this.#stale;
    const startMs = performance.now();
    if (next) {
      this.#stale.delete(next);
      this.#fill(next.panel);
      await next.view.drawPanel(next.panel);
    }

    setTimeout(() => this.#drawInTurn(), Math.max(20, 2 * (performance.now() - startMs)));
  }

  #fill(panel) {
    const fromS = Math.max(0, this.#frames.at(-1).timeS - RollingPlots.#windowS);
    panel.x.range = [fromS, fromS + RollingPlots.#windowS];
    panel.x.ticks = multiples(...panel.x.range, 5).map(at => ({ at, text: clockText(at, 0) }));
    panel.xs = this.#frames.map(frame => frame.timeS);
    if (panel.id === "modes") {
      panel.bars = this.#modes();
      return;
    }

    const each = value => this.#frames.map(frame => value(frame) ?? NaN);
    panel.series = this.cars.map(({ name, colour }, id) => ({ name, colour, ys: each(frame => RollingPlots.#values[panel.id](frame.cars[id])) }));
    if (panel.id === "speed") {
      panel.series.unshift({ name: "order", colour: "muted", isDashed: true, ys: each(frame => frame.wantedMps) });
    }
  }

  /** A car that is not heard has no mode, and no bar. */
  #modes() {
    const bars = this.cars.flatMap((_, lane) => {
      const starts = this.#frames.filter((frame, i) => frame.cars[lane].mode !== this.#frames[i - 1]?.cars[lane].mode);
      return starts.map((start, i) => ({ lane, mode: start.cars[lane].mode, from: start.timeS, to: (starts[i + 1] ?? this.#frames.at(-1)).timeS }));
    });
    return [...new Set(bars.map(bar => bar.mode))].filter(Boolean).map(mode => ({ name: mode, colour: mode, items: bars.filter(bar => bar.mode === mode) }));
  }
}

/** The multiples of a step between two values. */
function multiples(from, to, step) {
  const first = Math.ceil(from / step - 1e-9);
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

/** Minutes and seconds. */
function clockText(timeS, decimals = 1) {
  const whole = Number(Math.max(0, timeS).toFixed(decimals));
  return `${Math.floor(whole / 60)}:${(whole % 60).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, "0")}`;
}
