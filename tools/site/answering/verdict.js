/** What the checker says, as part of the page. */

import { tex } from "@mdit/plugin-tex";
import MarkdownIt from "markdown-it";

import { html } from "../../../cg_teach/widgets/_shared/dom.js";

// A verdict quotes the reader, so it may hold no HTML, and no link or image either.
const markdown = new MarkdownIt({ html: false }).disable(["link", "image", "autolink"]);
markdown.use(tex, {
  render(latex, display) {
    const text = markdown.utils.escapeHtml(latex);
    return display ? `<div class="math">\\[${text}\\]</div>` : `<span class="math">\\(${text}\\)</span>`;
  },
});

/** @param {string} source */
const prose = (source) => Object.assign(html("div"), { innerHTML: markdown.render(source) });

/** @param {import("./python.js").Verdict} parts */
export function verdictNode({ passed, attempted, verdict, answer, picture, printed }) {
  const look = passed ? "cg-passed" : attempted ? "cg-failed" : "";
  const node = html("div", { class: `cg-feedback ${look}` }, prose(verdict));
  if (picture) {
    const src = `data:image/svg+xml,${encodeURIComponent(picture)}`;
    node.append(html("img", { src, alt: "Your path, drawn over the right one" }));
  }
  if (printed) node.append(html("p", {}, "Your code printed:"), html("pre", {}, printed));
  if (answer) node.append(html("details", {}, html("summary", {}, "Show the answer"), prose(answer)));
  return node;
}
