// Reads and changes a game as text, so that the author's layout survives every edit made outside the editor.
import { applyEdits, format, modify } from "../../vendor/jsonc.js";
import { field, isSameWord, parseObject, treeOf, withFields } from "./document.js";
import { asJson, isYaml } from "./yaml.js";

/**
 * @typedef {NonNullable<ReturnType<typeof treeOf>>} JsonNode
 * @typedef {{ path: string, message: string, from?: number, to?: number }} Fault
 */

const LAYOUT = { insertSpaces: true, tabSize: 2 };

/**
 * A fault that belongs to no field: of syntax, at a line and column counted from 1, or of the whole document.
 * @param {string} text
 * @param {{ message: string, line?: number, column?: number }} refusal
 * @returns {Fault}
 */
export function locateSyntaxFault(text, { message, line, column = 1 }) {
  if (line === undefined) {
    return { path: "", message };
  }
  const lineStart = text.split("\n", line - 1).reduce((offset, { length }) => offset + length + 1, 0);
  const from = Math.min(lineStart + column - 1, text.length);
  return { path: "", message, from, to: Math.min(from + 1, text.length) };
}

/**
 * Finds the service's faults in the text.
 * @param {string} text
 * @param {[path: string, message: string][]} faults with paths such as `players[0].preferences[1].minimize`
 * @returns {Fault[]}
 */
export function locateFaults(text, faults) {
  const root = isYaml(text) ? undefined : treeOf(text);
  return faults.map(([path, message]) => ({ path, message, ...(root && rangeOf(text, nearest(root, path), message)) }));
}

/**
 * The node at `path` or, where a field is missing, the one that should hold it.
 * @param {JsonNode} root
 * @param {string} path
 */
function nearest(root, path) {
  let node = root;
  for (const [, index, name] of path.matchAll(/\[(\d+)\]|([^.[\]]+)/g)) {
    const child = childOf(node, name ?? Number(index));
    if (!child) {
      break;
    }
    node = child;
  }
  return node;
}

/**
 * @param {string} text
 * @param {JsonNode} node
 * @param {string} message
 */
function rangeOf(text, node, message) {
  const column = Number(/\bcolumn (\d+)/i.exec(message)?.[1]);
  // An escape sequence would shift the columns.
  if (node.type === "string" && node.length === node.value.length + 2 && column < node.length) {
    const from = node.offset + column;
    return { from, to: from + (/^\w+/.exec(text.slice(from, node.offset + node.length))?.[0].length ?? 1) };
  }
  const from = node.parent?.type === "property" ? node.parent.offset : node.offset;
  return { from, to: from + text.slice(from, node.offset + node.length).split("\n")[0].length };
}

/**
 * @param {string} written
 * @param {number} player
 * @param {number} from the preference's place
 * @param {number} to its new place
 */
export function movePreference(written, player, from, to) {
  const text = asJson(written);
  const slots = nodeAt(text, ["players", player, "preferences"])?.children ?? [];
  const entries = slots.map(({ offset, length }) => text.slice(offset, offset + length));
  entries.splice(to, 0, ...entries.splice(from, 1));
  return applyEdits(text, slots.map(({ offset, length }, place) => ({ offset, length, content: entries[place] })));
}

/**
 * @param {string} written
 * @param {string} name
 * @param {unknown} value undefined removes the option
 */
export function setSolverOption(written, name, value) {
  const text = asJson(written);
  const game = parseObject(text);
  const key = Object.keys(game ?? {}).find((word) => isSameWord(word, "solver")) ?? "solver";
  const solver = withFields(field(game, key), { [name]: value });
  const isEmpty = Object.values(solver).every((option) => option === undefined);
  const formattingOptions = { ...LAYOUT, keepLines: true };
  return applyEdits(text, modify(text, [key], isEmpty ? undefined : solver, { formattingOptions }));
}

/**
 * The request for a simulation or a study.
 * @param {string} text the game
 * @param {object} settings
 */
export function wrapGame(text, settings) {
  const fields = Object.entries(settings)
    .map(([name, value]) => `  ${JSON.stringify(name)}: ${JSON.stringify(value)},\n`);
  return `{\n${fields.join("")}  "game": ${asJson(text).trim().replaceAll("\n", "\n  ")}\n}\n`;
}

/**
 * The game inside the request for a simulation or a study.
 * @param {string} written
 */
export function unwrapGame(written) {
  const text = asJson(written);
  const node = nodeAt(text, ["game"]);
  const game = node ? text.slice(node.offset, node.offset + node.length) : text;
  const indentation = /\n[ \t]*(?=\}$)/.exec(game)?.[0] ?? "\n";
  return game.replaceAll(indentation, "\n");
}

/**
 * Lays out a game that a program wrote on one line.
 * @param {string} text
 */
export function readable(text) {
  const isOneLine = !text.trim().includes("\n") && !isYaml(text) && parseObject(text) !== null;
  return isOneLine ? applyEdits(text, format(text, undefined, LAYOUT)) : text;
}

/**
 * @param {string} text
 * @param {(string | number)[]} path
 */
function nodeAt(text, path) {
  return path.reduce(childOf, treeOf(text));
}

/**
 * @param {JsonNode | undefined} node
 * @param {string | number} key
 * @returns {JsonNode | undefined}
 */
function childOf(node, key) {
  if (typeof key === "number") {
    // One item may stand for a list.
    return node?.type === "array" ? node.children?.[key] : node;
  }
  const entries = node?.type === "object" ? (node.children ?? []).map(({ children = [] }) => children) : [];
  const entry = entries.find(([name]) => name.value === key) ?? entries.find(([name]) => isSameWord(name.value, key));
  return entry?.[1];
}
