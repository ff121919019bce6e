"use strict";

/** A row for each car. Every cell is a main line over a small one, and all of it is set as text. */
class CarTable {
  constructor(table, setup) {
    this.setup = setup;
    this.headings = [...table.tHead.rows[0].cells];
    this.rows = setup.cars.map(({ colour }) => {
      const row = table.tBodies[0].insertRow();
      row.style.setProperty("--car", `var(--${colour})`);
      for (const heading of this.headings) {
        const cell = Object.assign(row.insertCell(), { className: heading.className });
        cell.dataset.name = heading.textContent.trim();
        cell.append(document.createElement("span"), document.createElement("small"));
      }

      return row;
    });
  }

  static modeName = car => car.mode?.replace("-", " ") ?? (car.board?.halted ? "halted" : "not heard");

  static isBraking = car => car.guarded || car.mode === "emergency-stop" || car.mode === "controlled-stop";

  draw(cars) {
    const cells = cars.map((car, id) => this.#cells(car, id));
    this.headings.forEach((heading, column) => heading.hidden = column > 4 && cells.every(row => row[column] === null));
    this.rows.forEach((row, id) => {
      row.style.setProperty("--mode", `var(--${cars[id].mode ?? "bad"})`);
      row.style.setProperty("--share", `${100 * cars[id].link}%`);
      cells[id].forEach((content, column) => {
        const cell = row.cells[column];
        cell.hidden = this.headings[column].hidden;
        CarTable.#set(cell.firstChild, content?.text ?? "", content?.style ?? "");
        CarTable.#set(cell.lastChild, content?.small ?? "", content?.smallStyle ?? "");
      });
    });
  }

  /** Leaves an unchanged element alone, so that its text can be selected. */
  static #set(element, text, className) {
    if (element.textContent !== text || element.className !== className) {
      Object.assign(element, { textContent: text, className });
    }
  }

  #cells(car, id) {
    const { host, hears } = this.setup.cars[id];
    const fixed = (value, decimals) => (Number(value.toFixed(decimals)) + 0).toFixed(decimals);
    const signed = metres => (metres > 0.0005 ? "+" : "") + fixed(metres, 3);
    const warnings = [car.trouble, car.checks && `Cannot arm: ${car.checks}.`, car.guarded && "The guard is braking."].filter(Boolean).join(" ");
    const linkTone = car.link >= 0.6 ? "good" : car.link >= 0.3 ? "warn" : "bad";
    return [
      { text: id === 0 ? "0 leader" : `${id}`, small: host },
      { text: CarTable.modeName(car), style: "badge" },
      { text: car.why, style: car.mode === "cooperative" ? "muted" : "", small: warnings || car.remedy, smallStyle: warnings && "bad" },
      car.speedMps === null ? null : { text: fixed(car.speedMps, 2), small: "m/s" },
      car.gapM === null ? null : { text: `${fixed(car.gapM, 2)} m`, style: car.gapM <= 0 ? "bad" : "", small: signed(car.gapErrorM ?? 0) },
      car.lineErrorM === null ? null : { text: TrackView.millimetres(car.lineErrorM) },
      car.link === null ? null : { text: `${fixed(100 * car.link, 0)} %`, smallStyle: `meter ${linkTone}` },
      hears.length === 0 || car.mode === null ? null : { text: `${car.heard} of ${hears.length}`, style: car.heard < hears.length ? "warn" : "" },
      car.batteryV === null ? null : { text: `${fixed(car.batteryV, 1)} V` },
      CarTable.#withBoard(car.loop && this.#loopCell(car.loop), car),
    ];
  }

  /** The board's status goes under the loop's figures, since a column of its own would not fit a laptop's screen. */
  static #withBoard(cell, { board }) {
    if (!board) {
      return cell;
    }

    const lines = [
      `reset: ${board.reset}${board.freeHeapBytes === null ? "" : `, ${Math.floor(board.freeHeapBytes / 1000)} kB`}`,
      board.wifiLosses > 0 && `Wi-Fi losses ${board.wifiLosses}`,
    ];
    const worrying = board.wifiLosses > 0 || board.reset === "unexpected";
    return { ...cell, small: [cell?.small, ...lines].filter(Boolean).join(";\n"), smallStyle: worrying ? "warn" : cell?.smallStyle };
  }

  #loopCell({ workUs, worstWorkUs, worstLateUs, overruns, sendFailures }) {
    const ms = us => (us / 1000).toFixed(us < 1000 ? 2 : 1);
    return {
      text: `${ms(workUs)} ms, worst ${ms(worstWorkUs)}`,
      style: workUs > this.setup.tickS * 1e6 ? "bad" : "",
      small: `late ${ms(worstLateUs)} ms, overruns ${overruns}${sendFailures ? `, failed sends ${sendFailures}` : ""}`,
      smallStyle: overruns || sendFailures ? "warn" : "",
    };
  }
}
