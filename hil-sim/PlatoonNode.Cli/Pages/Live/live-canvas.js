"use strict";

/**
 * A canvas, cleared and scaled to its box, with the strokes that the road and the plots share.
 * The page draws by hand because a plotting library's redraws would keep the stop key waiting.
 */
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

  /** The multiples of a step between two values. */
  static multiples(from, to, step) {
    const first = Math.ceil(from / step - 1e-9);
    return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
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

/** Takes the strokes of a Sheet down as SVG, under a title, for a plot that is saved. */
class SvgSheet {
  #parts = [];

  constructor(canvas) {
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
  }

  line(points, colour, width = 1, dash = []) {
    const path = points.map((point, i) => point ? `${points[i - 1] ? "L" : "M"}${point.map(at => at.toFixed(1))}` : "").join("");
    this.#parts.push(`<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-dasharray="${dash.join() || "none"}"/>`);
  }

  box(x, y, width, height, colour) {
    this.#parts.push(`<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${colour === "transparent" ? "none" : colour}"/>`);
  }

  text(text, x, y, colour, align = "center") {
    const anchor = { left: "start", center: "middle", right: "end" }[align];
    this.#parts.push(`<text x="${x}" y="${y + 4}" fill="${colour}" text-anchor="${anchor}">${Page.text(text)}</text>`);
  }

  /** The key is a list of [name, colour]. */
  file(title, key) {
    const [width, height] = [this.width + 110, Math.max(this.height, 14 * key.length + 14) + 26];
    this.text(title, 6, -14, Page.colour("ink"), "left");
    key.forEach(([name, colour], row) => this.text(name, this.width + 6, 14 * row + 10, colour, "left"));
    return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 -26 ${width} ${height}" font-family="sans-serif" font-size="11">`
      + `<rect y="-26" width="${width}" height="${height}" fill="${Page.colour("card")}"/>${this.#parts.join("")}</svg>`;
  }
}
