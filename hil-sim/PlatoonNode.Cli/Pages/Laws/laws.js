"use strict";

(() => {
  const across = { delayMs: ["delay (ms)", "lossPercent"], lossPercent: ["loss (%)", "delayMs"] };
  const up = {
    errorM: { title: { text: "peak gap error (m)" }, type: "log", dtick: 1 },
    commandMps2: { title: { text: "RMS command (m/s²)" }, rangemode: "tozero" },
  };
  const legends = document.querySelectorAll(".legend");

  Page.data().sections.forEach(({ laws }, index) => {
    laws.forEach(({ name, ours }, i) => {
      const entry = document.createElement("span");
      entry.textContent = `${ours ? "━━" : "╍╍"} ${name}`;
      Object.assign(entry.style, { color: Page.carColour(i + 1), marginRight: "16px", display: "inline-block" });
      legends[index].append(entry);
    });

    for (const [x, [text, other]] of Object.entries(across)) {
      for (const [y, yaxis] of Object.entries(up)) {
        const traces = laws.map(({ name, ours, runs }, i) => {
          const shown = runs.filter(run => run[other] === 0);
          return {
            name, x: shown.map(run => run[x]), y: shown.map(run => run[y]), mode: "lines+markers", hovertemplate: "%{y:.3f}",
            line: { color: Page.carColour(i + 1), width: 1.8, dash: ours ? "solid" : "dash" },
            marker: { symbol: shown.map(run => (run.contact ? "x" : "circle")), size: shown.map(run => (run.contact ? 11 : 5)), opacity: 1, line: { width: 0 } },
          };
        });
        const layout = { showlegend: false, hovermode: "x unified", xaxis: { title: { text } }, yaxis };
        Page.plot(`${y}-${x}-${index}`, traces, layout);
      }
    }
  });
})();
