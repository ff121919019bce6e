"use strict";

/** What every page shares: its data and its colours. */
class Page {
  static #scheme = matchMedia("(prefers-color-scheme: dark)");
  static #colours = new Map();

  static {
    Page.onColours(() => Page.#colours.clear());
  }

  /** The page's own data, or with "plots" the descriptions of its plots. */
  static data = (name = "data") =>
    JSON.parse(document.getElementById(`page-${name}`).textContent, (_, value) => value?.float32 === undefined ? value : Page.#floats(value.float32));

  /** A colour of page.css, such as "ink", "hue-3" or "range-only". Asking the browser for one lays out the page, so each is kept. */
  static colour(name) {
    if (!Page.#colours.has(name)) {
      Page.#colours.set(name, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim());
    }

    return Page.#colours.get(name);
  }

  /** Calls back when the colours change between light and dark. */
  static onColours(changed) {
    Page.#scheme.addEventListener("change", changed);
  }

  /** What is not finite becomes NaN, which leaves a hole in a line. */
  static #floats(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) {
      bytes[i] = text.charCodeAt(i);
    }

    return new Float32Array(bytes.buffer).map(value => Number.isFinite(value) ? value : NaN);
  }
}
