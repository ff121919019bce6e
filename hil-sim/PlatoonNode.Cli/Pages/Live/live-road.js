"use strict";

/** The platoon from above and to scale, with each car's radio links over it and its mode under it. The view follows the cars. */
class Road {
  static #tarmac = "#262c37";
  static #paint = "#e6eaf1";
  static #faint = "#8b96a9";
  static #top = 58;
  static #bottom = 126;
  static #middle = 92;
  #spanM = 0;

  constructor(canvas, setup) {
    this.canvas = canvas;
    this.setup = setup;
  }

  draw(cars) {
    const sheet = new Sheet(this.canvas);
    const fronts = cars.map(car => car.positionM ?? 0);
    const lengths = this.setup.cars.map(car => car.lengthM);
    const headM = Math.max(...fronts);
    const tailM = Math.min(...fronts.map((front, id) => front - lengths[id]));

    // The scale holds still while the gaps breathe, and eases when they open.
    const formationM = lengths.reduce((sum, length) => sum + length + this.setup.gapM, 0);
    const wantedM = Math.max(formationM * 1.06, (headM - tailM) * 1.1, 0.1);
    this.#spanM = Math.max(wantedM / 1.05, this.#spanM + (wantedM - this.#spanM) * 0.1);
    const leftM = (headM + tailM - this.#spanM) / 2;
    const scale = sheet.width / this.#spanM;
    const x = metres => (metres - leftM) * scale;

    // The paper's cars are points, and get a body to be seen by.
    const bodies = fronts.map((front, id) => ({ front: x(front), length: Math.max(lengths[id] * scale, Math.min(44, sheet.width / cars.length / 3)) }));
    const roomy = sheet.width / cars.length > 130;
    Road.#drawSurface(sheet, leftM, this.#spanM, x);
    cars.forEach((car, id) => this.#drawLinks(sheet, cars, bodies, id));
    cars.forEach((car, id) => id > 0 && roomy && Road.#drawGap(sheet, car, bodies[id].front, bodies[id - 1].front - bodies[id - 1].length));
    cars.forEach((car, id) => this.#drawCar(sheet, car, id, bodies[id], roomy));
  }

  static #drawSurface(sheet, leftM, spanM, x) {
    sheet.box(0, 0, sheet.width, sheet.height, "#171c25");
    sheet.box(0, Road.#top, sheet.width, Road.#bottom - Road.#top, Road.#tarmac);
    const stepM = Sheet.roundStep(spanM * 100 / sheet.width);
    for (const metres of multiples(leftM - stepM, leftM + spanM, stepM)) {
      [Road.#top, Road.#bottom].forEach(y => sheet.line([[x(metres), y], [x(metres + stepM / 2), y]], "#566175", 2));
    }

    for (const metres of multiples(leftM, leftM + spanM, stepM)) {
      sheet.line([[x(metres), sheet.height - 5], [x(metres), sheet.height]], Road.#faint);
      sheet.text(`${metres} m`, x(metres), sheet.height - 12, Road.#faint, "center", "10px");
    }
  }

  /** A beacon says how many neighbours its car can use, but not which: all its links are drawn alike. */
  #drawLinks(sheet, cars, bodies, id) {
    const hears = this.setup.cars[id].hears;
    const all = cars[id].mode !== null && cars[id].heard >= hears.length;
    const centre = car => bodies[car].front - bodies[car].length / 2;
    for (const from of hears.filter(other => other < cars.length)) {
      const rise = 16 + 46 * Math.sqrt((Math.abs(id - from) - 1) / cars.length);
      sheet.pen.beginPath();
      sheet.pen.ellipse((centre(id) + centre(from)) / 2, Road.#top + 8, Math.abs(centre(id) - centre(from)) / 2, rise, 0, Math.PI, 0);
      sheet.stroke(all ? "#4cc38a88" : "#f0b04acc", 1.2, all ? [] : [4, 5]);
    }
  }

  static #drawGap(sheet, car, from, to) {
    if (car.gapM === null) {
      return;
    }

    const y = Road.#middle + 6;
    const colour = car.gapM <= 0 ? "#ff7b72" : Road.#faint;
    sheet.line([[from + 3, y - 4], [from + 3, y + 4], null, [from + 3, y], [to - 3, y], null, [to - 3, y - 4], [to - 3, y + 4]], colour);
    sheet.text(car.gapM <= 0 ? "CONTACT" : `${car.gapM.toFixed(2)} m`, (from + to) / 2, y - 12, car.gapM <= 0 ? colour : Road.#paint, "center", "600 13px");
  }

  #drawCar(sheet, car, id, { front, length }, roomy) {
    const width = Math.min(46, Math.max(12, length * 0.48));
    const [rear, top, centre] = [front - length, Road.#middle - width / 2, front - length / 2];
    const colour = id === 0 ? Road.#paint : Page.colour(this.setup.cars[id].colour);
    const modeColour = car.mode ? Page.colour(car.mode) : "#ff7b72";
    if (car.mode === null) {
      sheet.box(rear, top, length, width, Road.#tarmac, width / 4);
      sheet.stroke(colour, 1.5, [4, 4]);
    } else {
      [0.12, 0.68].forEach(axle => sheet.box(rear + axle * length, top - width / 12, length / 5, width * 7 / 6, "#0a0d12", 2));
      sheet.box(rear, top, length, width, colour, [width / 6, width / 2.8, width / 2.8, width / 6]);
      sheet.box(rear + length * 0.2, top + width * 0.14, length * 0.54, width * 0.72, "#11151cb0", [3, width / 4, width / 4, 3]);
      sheet.box(rear + length * 0.28, top + width * 0.18, length * 0.32, width * 0.64, colour, 2);
    }

    if (CarTable.isBraking(car)) {
      [0.08, 0.66].forEach(side => sheet.box(rear - 2, top + side * width, 4, width * 0.26, "#ff3b30", 2));
    }

    sheet.text(id, rear + length * 0.44, Road.#middle + 1, car.mode === null ? colour : "#11151c", "center", `700 ${Math.min(15, Math.max(10, width / 2))}px`);
    if (roomy) {
      sheet.text(car.guarded ? "guard braking" : CarTable.modeName(car), centre, Road.#bottom + 16, modeColour, "center", "600 12px");
    } else {
      sheet.box(rear, Road.#bottom + 12, length, 6, modeColour, 3);
    }
  }
}

/** A canvas, cleared and scaled to its box, with the strokes that the road is drawn in. */
class Sheet {
  constructor(canvas) {
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    canvas.width = this.width * devicePixelRatio;
    canvas.height = this.height * devicePixelRatio;
    this.pen = canvas.getContext("2d");
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.textBaseline = "middle";
    this.pen.lineJoin = "round";
    this.font = Page.colour("font");
  }

  /** The smallest of 1, 2, 5, 10... that is no less than the step given. */
  static roundStep(least) {
    const decade = 10 ** Math.floor(Math.log10(least));
    return decade * [1, 2, 5, 10].find(factor => factor * decade >= least * 0.999);
  }

  /** Through [x, y] points. A null lifts the pen. */
  line(points, colour, width = 1, dash = []) {
    const { pen } = this;
    pen.beginPath();
    points.forEach((point, i) => point && (points[i - 1] ? pen.lineTo(...point) : pen.moveTo(...point)));
    this.stroke(colour, width, dash);
  }

  stroke(colour, width = 1, dash = []) {
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: width });
    this.pen.setLineDash(dash);
    this.pen.stroke();
  }

  box(x, y, width, height, colour, radius = 0) {
    this.pen.beginPath();
    this.pen.roundRect(x, y, width, height, radius);
    this.pen.fillStyle = colour;
    this.pen.fill();
  }

  text(text, x, y, colour, align = "center", style = "11px") {
    Object.assign(this.pen, { fillStyle: colour, textAlign: align, font: `${style} ${this.font}` });
    this.pen.fillText(text, x, y);
  }
}
