// Reads and changes a game as text, so that the author's layout survives every edit made outside the editor.
import { applyEdits, findNodeAtLocation, modify, parseTree, printParseErrorCode } from "../../vendor/jsonc.js";

/**
 * @typedef {NonNullable<ReturnType<typeof parseTree>>} JsonNode
 * @typedef {{ path: string, message: string, from?: number, to?: number }} Fault
 */

/**
 * The object that `text` holds, which may be anything but a valid game; null when it holds no object.
 * @param {string} text
 * @returns {Record<string, any> | null}
 */
export function parseObject(text) {
  try {
    const value = JSON.parse(text);
    return typeof value === "object" && !Array.isArray(value) ? value : null;
  } catch {
    return null;
  }
}

/**
 * The first fault of syntax, if any; later ones are mostly its echoes.
 * @param {string} text
 * @returns {Fault[]}
 */
export function syntaxFaults(text) {
  /** @type {NonNullable<Parameters<typeof parseTree>[1]>} */
  const errors = [];
  parseTree(text, errors, { disallowComments: true });
  return errors.slice(0, 1).map(({ error, offset, length }) => ({
    path: `line ${text.slice(0, offset).split("\n").length}`,
    message: `Not JSON: ${printParseErrorCode(error).replace(/(?<=[a-z])[A-Z]/g, " $&").toLowerCase()}.`,
    from: offset,
    to: offset + length,
  }));
}

/**
 * Finds the service's faults in the text.
 * @param {string} text
 * @param {[path: string, message: string][]} faults with paths such as `players[0].preferences[1].minimize`
 * @returns {Fault[]}
 */
export function locateFaults(text, faults) {
  const root = parseTree(text);
  return faults.map(([path, message]) => ({ path, message, ...(root && rangeOf(text, nearest(root, path), message)) }));
}

/**
 * The node at `path` or, where a field is missing, the one that should hold it.
 * @param {JsonNode} root
 * @param {string} path
 */
function nearest(root, path) {
  let node = root;
  for (const [, index, name] of path.matchAll(/\[(\d+)\]|([^.[\]$]+)/g)) {
    const child = findNodeAtLocation(node, [name ?? Number(index)]);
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
 * @param {string} text
 * @param {number} player
 * @param {number} from the preference's place
 * @param {number} to its new place
 */
export function movePreference(text, player, from, to) {
  const slots = nodeAt(text, ["players", player, "preferences"])?.children ?? [];
  const entries = slots.map(({ offset, length }) => text.slice(offset, offset + length));
  entries.splice(to, 0, ...entries.splice(from, 1));
  return applyEdits(text, slots.map(({ offset, length }, place) => ({ offset, length, content: entries[place] })));
}

/**
 * @param {string} text
 * @param {string} name
 * @param {unknown} value undefined removes the option
 */
export function setSolverOption(text, name, value) {
  const solver = { ...parseObject(text)?.solver, [name]: value };
  const isEmpty = Object.values(solver).every((option) => option === undefined);
  const formattingOptions = { insertSpaces: true, tabSize: 2, keepLines: true };
  return applyEdits(text, modify(text, ["solver"], isEmpty ? undefined : solver, { formattingOptions }));
}

/**
 * The request for a simulation or a study.
 * @param {string} text the game
 * @param {object} settings
 */
export function wrapGame(text, settings) {
  const fields = Object.entries(settings).map(([name, value]) => `  "${name}": ${JSON.stringify(value)},\n`);
  return `{\n${fields.join("")}  "game": ${text.trim().replaceAll("\n", "\n  ")}\n}\n`;
}

/**
 * The game inside the request for a simulation or a study.
 * @param {string} text
 */
export function unwrapGame(text) {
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
  const game = text.trim().includes("\n") ? null : parseObject(text);
  return game ? JSON.stringify(game, null, 2) : text;
}

/**
 * @param {string} text
 * @param {(string | number)[]} path
 */
function nodeAt(text, path) {
  const root = parseTree(text);
  return root && findNodeAtLocation(root, path);
}
