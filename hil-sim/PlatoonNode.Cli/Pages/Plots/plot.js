"use strict";

/** Draws a plot of Plot.cs, and works its legend, its zoom, its cursor and its buttons to save. */
class PlotView {
  /** By id. A page's own script may change a plot, or listen to it, before it is first drawn. */
  static all = Object.fromEntries(Page.data("plots").map(plot => [plot.id, new PlotView(plot)]));

  /** The range that is zoomed to, by the title of the x axis. */
  zooms = new Map();
  onzoom = () => {};
  onpoint = () => {};
  onpick = () => {};
  #hidden = new Set();

  constructor(plot) {
    this.plot = plot;
    this.element = document.getElementById(plot.id);
    for (const panel of plot.panels) {
      this.zooms.set(panel.x.title, panel.x.zoom);
      PlotView.#part(panel, "frame").append(Saving.button(PlotView.#part(panel, "frame"), title => this.#toSvg(panel, title)));
    }

    for (const button of this.element.querySelectorAll(".names button")) {
      button.onclick = () => {
        button.ariaPressed = String(this.#hidden.has(button.value));
        this.#hidden[this.#hidden.has(button.value) ? "delete" : "add"](button.value);
        this.draw();
      };
    }

    this.element.querySelector(".toolbar")?.addEventListener("change", () => this.draw());
    this.element.querySelector(".zoom-out")?.addEventListener("click", () => this.zoom(plot.panels, undefined));
    Page.onColours(() => this.draw());
    addEventListener("resize", () => this.draw());
  }

  static #part(panel, name) {
    return document.getElementById(panel.id).querySelector(`.${name}`);
  }

  /** Without a range it zooms out. */
  zoom(panels, range) {
    panels.forEach(panel => this.zooms.set(panel.x.title, range));
    this.onzoom(range);
    return this.draw();
  }

  draw() {
    this.element.querySelector(".zoom-out")?.toggleAttribute("disabled", ![...this.zooms.values()].some(Boolean));
    return Promise.all(this.plot.panels.map(panel => this.drawPanel(panel)));
  }

  async drawPanel(panel) {
    const element = PlotView.#part(panel, "plot");
    if (this.#choice) {
      const box = document.getElementById(panel.id);
      box.hidden = !panel.series.some(series => series.choice === this.#choice);
      box.querySelector("h3").firstChild.textContent = `${panel.title}, ${this.#choice} `;
    }

    const isNew = !element.data;
    const config = { displayModeBar: false, doubleClick: false, showTips: false, staticPlot: this.plot.isLive };
    await Plotly.react(element, { ...Figure.of(panel, this.#view(panel)), config });
    if (isNew && !this.plot.isLive) {
      element.on("plotly_relayout", change => Object.keys(change).some(key => key.startsWith("xaxis.range")) && this.zoom([panel], PlotView.#range(panel)));
      element.on("plotly_doubleclick", () => this.zoom([panel], undefined));
      element.on("plotly_click", ({ points: [point] }) => this.onpick(point.customdata));
      element.onpointermove = element.onpointerleave = event => Figure.hasNotes(panel) || this.#point(panel, event);
    }
  }

  get #choice() {
    return this.element.querySelector(".toolbar select")?.value;
  }

  #view(panel) {
    const { clientWidth, clientHeight } = PlotView.#part(panel, "frame");
    return {
      series: panel.series.filter(series => series.choice === this.#choice && !this.#hidden.has(series.name)),
      estimates: this.element.querySelector(".estimates")?.checked,
      range: this.zooms.get(panel.x.title) ?? panel.x.range,
      columns: this.plot.isLive ? 100 : 2000,
      widthPx: clientWidth,
      heightPx: clientHeight,
    };
  }

  /** The range of x that is drawn. */
  static #range = panel => PlotView.#part(panel, "plot").layout.xaxis.range.map(end => panel.x.isLog ? 10 ** end : end);

  /** The rectangle between a panel's axes. */
  static #area = panel => PlotView.#part(panel, "nsewdrag").getBoundingClientRect();

  /** Puts the cursor and the values on all panels with this x axis, or takes them away where the pointer is off the plot. */
  #point(pointed, event) {
    const { left, width } = PlotView.#area(pointed);
    const fraction = (event.clientX - left) / width;
    const off = event.type === "pointerleave" || fraction < 0 || fraction > 1;
    const [from, to] = PlotView.#range(pointed);
    const x = pointed.x.isLog ? from * (to / from) ** fraction : from + fraction * (to - from);
    if (!off) {
      this.onpoint(x);
    }

    for (const panel of this.plot.panels.filter(panel => panel.x.title === pointed.x.title)) {
      const [area, frame] = [PlotView.#area(panel), PlotView.#part(panel, "frame").getBoundingClientRect()];
      const place = `left: ${area.left - frame.left + fraction * area.width}px; top: ${area.top - frame.top}px; height: ${area.height}px`;
      Object.assign(PlotView.#part(panel, "cursor"), { hidden: off, style: place });
      PlotView.#part(panel, "readout").replaceChildren(...off ? [] : Readout.of(panel, this.#view(panel), x));
    }
  }

  /** The file needs nothing of the page: the title, the legend and the colours go into it. */
  #toSvg(panel, title) {
    const { data, layout } = Figure.of(panel, this.#view(panel));
    Object.assign(layout, {
      paper_bgcolor: Page.colour("card"),
      title: { text: Figure.text(title), x: 0.01, font: { size: 14, color: Page.colour("ink") } },
      showlegend: data.length > 1,
      legend: { traceorder: layout.legend.traceorder },
      margin: { l: 64, r: 16, t: 40, b: 56 },
    });
    const size = { width: Math.max(720, layout.width), height: Math.max(360, layout.height + 56, 20 * data.length + 100) };
    return Plotly.toImage({ data, layout }, { format: "svg", imageDataOnly: true, ...size });
  }
}

addEventListener("DOMContentLoaded", async () => {
  await Promise.all(Object.values(PlotView.all).map(view => view.draw()));
  document.body.dataset.drawn = "true";
});
