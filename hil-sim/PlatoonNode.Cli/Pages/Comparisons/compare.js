"use strict";

// Draws one car of every run on each plot. The plots share one time range.
(() => {
  const { runs } = Page.data();
  const panels = [...document.querySelectorAll("[data-title]")];
  const choice = document.getElementById("car");
  const runColour = index => Page.carColour(index + 1);
  const hidden = new Set();
  let range = null;

  function draw() {
    return Promise.all(panels.map(panel => {
      const traces = runs.flatMap(({ name, cars }, index) => {
        const series = cars.find(car => car.id === Number(choice.value))?.[panel.id];

        // The first run is the widest line, so it still shows under one that matches it.
        return !series || hidden.has(index) ? [] : [{
          name: Page.text(name), x: Page.floats(series.x), y: Page.floats(series.y), mode: "lines", hovertemplate: "%{y:.3f}",
          line: { color: runColour(index), width: index === 0 ? 2.4 : 1.2 },
        }];
      });
      panel.style.display = traces.length ? "" : "none";
      panel.querySelector("h3").firstChild.textContent = `${panel.dataset.title}, ${choice.selectedOptions[0].text} `;
      return Page.plot(panel.querySelector(".plot"), traces, {
        showlegend: false, hovermode: "x unified", margin: { l: 56, r: 8, t: 6, b: 26 },
        xaxis: { ticksuffix: " s", hoverformat: ".2f", exponentformat: "none", ...range && { range: [...range] } },
        yaxis: { fixedrange: true, exponentformat: "e", nticks: 6 },
      }, { doubleClick: false, showTips: false });
    }));
  }

  function zoom(to) {
    range = to;
    draw();
  }

  for (const element of document.querySelectorAll("[data-run]")) {
    element.style.setProperty("--run", runColour(Number(element.dataset.run)));
  }

  for (const button of document.querySelectorAll("button[data-run]")) {
    const index = Number(button.dataset.run);
    button.onclick = () => {
      hidden.has(index) ? hidden.delete(index) : hidden.add(index);
      button.ariaPressed = String(!hidden.has(index));
      draw();
    };
  }

  choice?.addEventListener("change", draw);
  matchMedia("(prefers-color-scheme: dark)").onchange = draw;
  draw().then(() => {
    for (const plot of document.querySelectorAll(".plot")) {
      plot.on("plotly_relayout", change => "xaxis.range[0]" in change && zoom([...plot.layout.xaxis.range]));
      plot.on("plotly_doubleclick", () => zoom(null));
    }

    document.body.dataset.drawn = "true";
  });
})();
