"use strict";

/** Saves a plot as an SVG file that needs nothing of the page: its title, legend and colours go into it. */
const Saving = {
  /** The button for an element. Given a title, toSvg returns the file's text or a promise of it. */
  button(element, toSvg) {
    const button = Object.assign(document.createElement("button"), { type: "button", className: "save", textContent: "SVG", title: "Save this plot as SVG" });
    button.onclick = async () => {
      const [name, unit] = Saving.heading(element);
      const file = new Blob([await toSvg(unit ? `${name} (${unit})` : name)], { type: "image/svg+xml" });
      const download = `${name.toLowerCase().match(/[\p{L}\d]+/gu)?.join("-") ?? "plot"}.svg`;
      const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download });
      link.click();
      button.blur();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    };
    return button;
  },

  /** The name of a plot and its unit: its own label, or else the last heading before it. A name that stands twice gets that of its section too. */
  heading(element) {
    const headings = [...document.querySelectorAll("h1, h2, h3, figcaption")];
    const nameOf = heading => heading.firstChild.textContent.trim();
    const before = kinds => headings.findLast(one => one.matches(kinds) && one.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING);
    const heading = before("*");
    const standsTwice = headings.some(other => other !== heading && nameOf(other) === nameOf(heading));
    const name = standsTwice ? `${nameOf(before("h1, h2"))}: ${nameOf(heading)}` : nameOf(heading);
    return element.ariaLabel ? [element.ariaLabel] : [name, heading.querySelector(".muted")?.textContent];
  },

  /** A drawing of the page's own takes its looks from the style sheets, so the copy has them written into each element. */
  ofDrawing(svg) {
    const looks = ["fill", "fill-rule", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin", "vector-effect", "paint-order",
      "visibility", "opacity", "font-family", "font-size", "font-weight", "text-anchor", "dominant-baseline"];
    const copy = svg.cloneNode(true);
    const copies = copy.querySelectorAll("*");
    svg.querySelectorAll("*").forEach((part, i) => {
      const style = getComputedStyle(part);
      copies[i].removeAttribute("style");
      looks.forEach(look => copies[i].setAttribute(look, Saving.plainColour(style.getPropertyValue(look))));
    });

    const { x, y, width, height } = svg.viewBox.baseVal;
    const set = (element, attributes) => Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    copy.prepend(document.createElementNS(svg.namespaceURI, "rect"));
    set(copy.firstChild, { x, y, width, height, fill: Page.colour("card") });
    const scale = Math.min(svg.clientWidth / width, svg.clientHeight / height);
    set(copy, { width: Math.round(scale * width), height: Math.round(scale * height) });
    copy.removeAttribute("style");
    return new XMLSerializer().serializeToString(copy);
  },

  /** A browser spells a mixed colour as color(srgb r g b / a), which few other programs read. */
  plainColour: value => value.replace(/^color\(srgb (\S+) (\S+) ([^ )]+)(?: \/ (\S+))?\)$/, (_, r, g, b, alpha) =>
    `${alpha ? "rgba" : "rgb"}(${[r, g, b].map(part => Math.round(255 * part))}${alpha ? `,${alpha}` : ""})`),
};

for (const svg of document.querySelectorAll("svg[role=img]")) {
  svg.after(Saving.button(svg, () => Saving.ofDrawing(svg)));
}
