"use strict";

/** Plays the cars round the report's track. It returns a function that shows the moment nearest to a time. */
function trackPlayer(section, lap, decode) {
  const view = new TrackView(section.querySelector(".track"));
  const [button, slider, clock] = section.querySelector(".player").children;
  const times = decode(lap.times);
  const cars = lap.cars.map(car => Object.entries(car).map(([name, series]) => [name, decode(series)]));
  let frameRequest = null;

  function draw() {
    const moment = slider.valueAsNumber;
    view.draw(cars.map(car => Object.fromEntries(car.map(([name, values]) => [name, values[moment]]))));
    clock.textContent = `${times[moment].toFixed(2)} s`;
  }

  function seek(timeS) {
    slider.value = Math.round((times.length - 1) * (timeS - times[0]) / (times.at(-1) - times[0] || 1));
    draw();
  }

  function pause() {
    cancelAnimationFrame(frameRequest);
    frameRequest = null;
    button.textContent = "Play";
  }

  function play() {
    const startMs = performance.now() - 1000 * times[slider.valueAsNumber % (times.length - 1) || 0];
    button.textContent = "Pause";
    (function step() {
      frameRequest = requestAnimationFrame(step);
      seek((performance.now() - startMs) / 1000);
      if (slider.value === slider.max) {
        pause();
      }
    })();
  }

  button.onclick = () => frameRequest === null ? play() : pause();
  slider.oninput = () => {
    pause();
    draw();
  };
  addEventListener("resize", draw);
  draw();
  return timeS => frameRequest === null && seek(timeS);
}
