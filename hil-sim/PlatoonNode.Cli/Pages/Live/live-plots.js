"use strict";

/** The last half minute: speeds, gap errors, line errors, links and modes, on one time axis. */
class RollingPlots {
  static #windowS = 30;
  #frames = [];

  /** By the id of its canvas, the sheet that stands in for a plot while it is saved. */
  #saving = {};

  constructor() {
    for (const canvas of document.querySelectorAll("figure > canvas")) {
      canvas.previousElementSibling.append(" ", Saving.button(canvas, title => this.#save(canvas, title)));
    }
  }

  add(frames) {
    const all = this.#frames.concat(frames);
    this.#frames = all.filter(frame => frame.timeS >= all.at(-1).timeS - RollingPlots.#windowS);
  }

  draw() {
    if (this.#frames.length === 0) {
      return;
    }

    const cars = this.#frames.at(-1).cars.map((_, id) => id).reverse();
    const each = value => cars.map(id => ({ colour: Page.carColour(id), value: frame => value(frame.cars[id]) }));
    this.#drawLines("speed", [0, 0.5], [...each(car => car.speedMps), { colour: Page.colour("muted"), dash: [5, 4], value: frame => frame.wantedMps }]);
    this.#drawLines("gap", [-0.05, 0.05], each(car => car.gapErrorM));
    this.#drawLines("link", [0, 100], each(car => car.link === null ? null : car.link * 100));
    this.#drawModes(cars);
    if (document.getElementById("line")) {
      this.#drawLines("line", [-20, 20], each(car => car.lineErrorM === null ? null : car.lineErrorM * 1000));
    }
  }

  #save(canvas, title) {
    const sheet = new SvgSheet(canvas);
    this.#saving = { [canvas.id]: sheet };
    this.draw();
    this.#saving = {};
    const cars = (this.#frames.at(-1)?.cars ?? []).map((_, id) => [`car ${id}`, Page.carColour(id)]);
    return sheet.file(title, canvas.id === "modes" ? Object.entries(Page.modeColours) : cars);
  }

  #axes(id) {
    const sheet = this.#saving[id] ?? new Sheet(document.getElementById(id));
    const area = { left: 42, right: sheet.width - 10, top: 7, bottom: sheet.height - 20 };
    const fromS = Math.max(0, this.#frames.at(-1).timeS - RollingPlots.#windowS);
    const x = timeS => area.left + (timeS - fromS) / RollingPlots.#windowS * (area.right - area.left);
    for (const timeS of Sheet.multiples(fromS, fromS + RollingPlots.#windowS, 5)) {
      sheet.line([[x(timeS), area.top], [x(timeS), area.bottom]], Page.colour("rule"));
      sheet.text(clockText(timeS, 0), Math.min(x(timeS), sheet.width - 16), area.bottom + 12, Page.colour("muted"));
    }

    return { sheet, area, x };
  }

  /** The range given is always in view, and grows to hold every value. */
  #drawLines(id, [low, high], series) {
    const { sheet, area, x } = this.#axes(id);
    const values = series.map(line => this.#frames.map(line.value));
    for (const value of values.flat()) {
      low = Math.min(low, value ?? low);
      high = Math.max(high, value ?? high);
    }

    // A value a hair past a grid line is not worth another.
    const step = Sheet.roundStep((high - low) / 5);
    [low, high] = [Math.floor(low / step + 0.1) * step, Math.ceil(high / step - 0.1) * step];
    const y = value => area.bottom - (value - low) / (high - low) * (area.bottom - area.top);
    for (const value of Sheet.multiples(low, high, step)) {
      sheet.line([[area.left, y(value)], [area.right, y(value)]], Page.colour("rule"));
      sheet.text(value, area.left - 6, y(value), Page.colour("muted"), "right");
    }

    series.forEach(({ colour, dash }, line) =>
      sheet.line(values[line].map((value, i) => value === null ? null : [x(this.#frames[i].timeS), y(value)]), colour, 1.4, dash));
  }

  #drawModes(cars) {
    const { sheet, area, x } = this.#axes("modes");
    const lane = (area.bottom - area.top) / cars.length;
    for (const id of cars) {
      const top = area.top + id * lane;
      const starts = this.#frames.filter((frame, i) => frame.cars[id].mode !== this.#frames[i - 1]?.cars[id].mode);
      starts.forEach((start, i) => {
        const [from, to] = [x(start.timeS), x((starts[i + 1] ?? this.#frames.at(-1)).timeS)];
        sheet.box(from, top + lane * 0.12, to - from, lane * 0.76, Page.modeColours[start.cars[id].mode] ?? "transparent");
      });
      if (id % Math.ceil(11 / lane) === 0) {
        sheet.text(id, area.left - 6, top + lane / 2, Page.carColour(id), "right", "600 11px");
      }
    }
  }
}

/** Minutes and seconds. */
function clockText(timeS, decimals = 1) {
  const whole = Number(Math.max(0, timeS).toFixed(decimals));
  return `${Math.floor(whole / 60)}:${(whole % 60).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, "0")}`;
}
