/** Making elements. Strings always become text, never markup. */

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

/**
 * Replace an element's children, leaving out the absent ones.
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  element.replaceChildren(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
}

/**
 * Like fill, but alter the children that are there where that will do, which spares the browser
 * restyling them on every frame of a drag. For elements without listeners.
 * @param {Node} element
 * @param {...Child} children nodes, or absent
 */
export function patch(element, ...children) {
  const wanted = children.filter((child) => child instanceof Node);
  const present = [...element.childNodes];
  for (const surplus of present.slice(wanted.length)) surplus.remove();
  wanted.forEach((fresh, k) => {
    const old = present[k];
    if (!old) element.appendChild(fresh);
    else if (old.isEqualNode(fresh)) return;
    else if (old instanceof Text && fresh instanceof Text) old.data = fresh.data;
    else if (old instanceof Element && fresh instanceof Element && old.tagName === fresh.tagName) {
      for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
        const value = fresh.getAttribute(name);
        if (value !== old.getAttribute(name)) setAttributes(old, { [name]: value });
      }
      patch(old, ...fresh.childNodes);
    } else old.replaceWith(fresh);
  });
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes null and undefined remove an attribute
 */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null || value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = setAttributes(document.createElement(tag), attributes);
  if (children.length) fill(element, ...children);
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  if (children.length) fill(element, ...children);
  return setAttributes(element, attributes);
}

/**
 * A button. Give it aria-pressed to make it a switch.
 * @param {Child} content
 * @param {() => void} onClick
 * @param {Attributes} attributes
 */
export function button(content, onClick, attributes = {}) {
  const element = html("button", { type: "button", class: "cg-button", ...attributes }, content);
  element.addEventListener("click", onClick);
  return element;
}

const ICONS = {
  play: "M5 3l8 5-8 5z",
  pause: "M5 3v10M11 3v10",
  back: "M10 3L5 8l5 5",
  forward: "M6 3l5 5-5 5",
  expand: "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4",
  shrink: "M6 2v4H2M14 6h-4V2M10 14v-4h4M2 10h4v4",
  reset: "M2.5 2.5v3.5H6M2.9 6A5.5 5.5 0 1 1 2.7 9.6",
  save: "M8 2v8M4.5 7L8 10.5 11.5 7M2.5 14h11",
};

/**
 * Show an icon on a button, and name the button.
 * @param {HTMLButtonElement} element
 * @param {keyof typeof ICONS} icon
 * @param {string} name
 */
export function setIcon(element, icon, name) {
  if (element.dataset.icon === icon) return element;
  const drawing = svg("path", { d: ICONS[icon] });
  fill(element, svg("svg", { viewBox: "0 0 16 16", "aria-hidden": true }, drawing));
  return setAttributes(element, { "data-icon": icon, "aria-label": name, title: name });
}

/**
 * @param {string} name
 * @param {(value: number) => void} onInput
 * @param {Attributes} attributes min, max and step
 */
export function slider(name, onInput, attributes = {}) {
  const input = html("input", { type: "range", class: "cg-slider", "aria-label": name });
  input.addEventListener("input", () => onInput(input.valueAsNumber));
  return setAttributes(input, attributes);
}
