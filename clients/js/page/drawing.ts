import { toHex } from "../src/bytes.js";
import type { TrieNode } from "../src/trie.js";

const SVG = "http://www.w3.org/2000/svg";
const STEP = 26;
const ROW = 22;
const CHAR = 7.5;
const MARGIN = 12;

/** After this many ends, each subtree that is left is drawn as one. */
const MAX_ENDS = 200;

/** Draws a pruned trie on its side, so that each end has a row for its label. */
export function draw(trie: TrieNode): SVGElement {
  const svg = element("svg", { role: "img", "aria-label": "The pruned trie of the proof" });
  let ends = 0;
  let width = 0;

  function end(x: number, kind: string, label: string): number {
    const y = MARGIN + ROW * ends++;
    const mark =
      kind === "entry" || kind === "neighbour"
        ? element("circle", { class: kind, cx: x, cy: y, r: 5 })
        : element("polygon", {
            class: kind,
            points: `${x - 4},${y} ${x + 6},${y - 6} ${x + 6},${y + 6}`,
          });
    svg.append(mark, element("text", { class: kind, x: x + 12, y: y + 4 }, label));
    width = Math.max(width, x + 12 + CHAR * label.length);
    return y;
  }

  /** Returns the height at which the node is drawn. */
  function place(node: TrieNode, x: number): number {
    if (node.type === "empty") {
      return end(x, "empty", "the empty trie");
    } else if (node.type === "hidden") {
      return end(x, "hidden", `hidden ${abridge(node.hash)}`);
    } else if (node.type === "entry" || node.type === "neighbour") {
      return end(x, node.type, `${node.type} ${abridge(node.key)}`);
    } else if (ends >= MAX_ENDS) {
      return end(x, "more", "more, which is verified but not drawn");
    } else if (node.type === "chain") {
      const label = node.bits.length > 8 ? `${node.bits.length} bits` : node.bits;
      const next = x + STEP + CHAR * label.length;
      const y = place(node.next, next);
      svg.prepend(element("path", { d: `M${x},${y}H${next}`, "stroke-dasharray": "3 3" }));
      svg.append(element("text", { x: x + 10, y: y - 4 }, label));
      return y;
    }
    const top = place(node.left, x + STEP);
    const bottom = place(node.right, x + STEP);
    svg.prepend(element("path", { d: `M${x + STEP},${top}H${x}V${bottom}H${x + STEP}` }));
    return (top + bottom) / 2;
  }

  const y = place(trie, MARGIN + STEP);
  svg.prepend(element("path", { d: `M0,${y}H${MARGIN + STEP}` }));
  svg.setAttribute("width", String(width + MARGIN));
  svg.setAttribute("height", String(ROW * ends + MARGIN));
  return svg;
}

function abridge(bytes: Uint8Array): string {
  const hex = toHex(bytes);
  return `${hex.slice(0, 14)}…${hex.slice(-4)}`;
}

function element(name: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const made = document.createElementNS(SVG, name);
  for (const [attribute, value] of Object.entries(attributes)) {
    made.setAttribute(attribute, String(value));
  }
  made.textContent = text;
  return made;
}
