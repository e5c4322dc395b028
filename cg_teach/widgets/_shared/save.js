/** Saving what is on screen as an SVG file that needs no style sheet. */

import { html, setAttributes, svg } from "./dom.js";

const PROPERTIES = `fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray
  stroke-linecap stroke-linejoin paint-order opacity font-family font-size font-style font-weight
  text-anchor dominant-baseline white-space stop-color stop-opacity`.split(/\s+/);

/**
 * @param {Element} original
 * @returns {SVGElement} a copy that carries its own styles
 */
function styledCopy(original) {
  const copy = /** @type {SVGElement} */ (original.cloneNode());
  const style = getComputedStyle(original);
  for (const name of PROPERTIES) copy.style.setProperty(name, style.getPropertyValue(name));
  for (const child of original.childNodes) {
    if (!(child instanceof Element)) copy.append(child.cloneNode());
    else if (!child.matches(".cg-halo") && getComputedStyle(child).display !== "none") {
      copy.append(styledCopy(child));
    }
  }
  return setAttributes(copy, { class: null, tabindex: null, role: null });
}

/**
 * Download every picture in a widget, laid out as they are on screen.
 * @param {HTMLElement} root
 * @param {string} filename
 */
export function savePictures(root, filename) {
  const pictures = [...root.querySelectorAll(".cg-picture")].filter((node) => node.clientWidth);
  const boxes = pictures.map((picture) => picture.getBoundingClientRect());
  const left = Math.min(...boxes.map((box) => box.left));
  const top = Math.min(...boxes.map((box) => box.top));
  const width = Math.max(...boxes.map((box) => box.right)) - left;
  const height = Math.max(...boxes.map((box) => box.bottom)) - top;
  const copies = boxes.map((box, k) => {
    const place = { x: box.left - left, y: box.top - top, width: box.width, height: box.height };
    return setAttributes(styledCopy(pictures[k]), place);
  });
  const paper = svg("rect", { width, height, fill: getComputedStyle(root).backgroundColor });
  const sheet = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` }, paper, ...copies);
  const text = encodeURIComponent(new XMLSerializer().serializeToString(sheet));
  html("a", { href: `data:image/svg+xml;charset=utf-8,${text}`, download: filename }).click();
}
