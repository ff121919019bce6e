"use strict";

/** What every page shares: its data, its colours, and plots in the page's style. */
const Page = {
  data: () => JSON.parse(document.getElementById("page-data").textContent),

  /** A series of the data: base64 of 32-bit floats. What is not finite becomes NaN, which leaves a hole in a line. */
  floats(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) {
      bytes[i] = text.charCodeAt(i);
    }

    return new Float32Array(bytes.buffer).map(value => Number.isFinite(value) ? value : NaN);
  },

  /** A colour of page.css, such as "ink" or "bad". */
  colour: name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim(),

  /** The leader is ink, and a follower has the same colour on every page. */
  carColour(id) {
    const followers = ["#2f7ed8", "#ee8a1e", "#1fa579", "#d9485f", "#8f6ad6", "#1cb0c8", "#b39500", "#d965b8", "#7a9a2e", "#9c6b4e"];
    return id === 0 ? Page.colour("ink") : followers[(id - 1) % followers.length];
  },

  modeColours: {
    "cooperative": "#9ad3b5",
    "degraded": "#ecc94b",
    "range-only": "#ed8936",
    "controlled-stop": "#9f7aea",
    "disarmed": "#a0aab8",
    "emergency-stop": "#e03e3e",
  },

  /** Plotly reads tags in titles and names, so pass any text of the user's through this. */
  text: text => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;"),

  /** Draws or redraws a plot, with its button to save it. The layout and its two axes are laid over the page's style. */
  plot(elementOrId, traces, layout = {}, config = {}) {
    const element = typeof elementOrId === "string" ? document.getElementById(elementOrId) : elementOrId;
    if (!element.querySelector(".save")) {
      element.append(Saving.button(element, title => Saving.ofPlot(element, title)));
    }

    const axis = { gridcolor: Page.colour("rule"), linecolor: Page.colour("rule"), zerolinecolor: Page.colour("muted"), zeroline: false };
    return Plotly.react(element, traces, {
      font: { family: Page.colour("font"), size: 12, color: Page.colour("muted") },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      margin: { l: 56, r: 12, t: 12, b: 40 },
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
      hoverlabel: { bgcolor: Page.colour("card"), bordercolor: Page.colour("rule"), font: { color: Page.colour("ink") } },
      ...layout,
      xaxis: { ...axis, ...layout.xaxis },
      yaxis: { ...axis, ...layout.yaxis },
    }, { responsive: true, displayModeBar: false, ...config });
  },
};
