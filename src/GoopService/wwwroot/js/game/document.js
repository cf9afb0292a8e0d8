// Reads documents as loosely as the service does: comments, trailing commas, keys in any letter case or in snake_case,
// numbers in quotes, and one item in place of a list. Judging them is left to the service, so nothing here throws.
import { getNodeValue, parseTree } from "../../vendor/jsonc.js";
import { valueOf } from "../scene/expression.js";
import { asJson } from "./yaml.js";

/** @import { Constraint, Game, GamePlayer, Preference, Shape } from "../api/types.js" */

/**
 * The syntax tree of `text`, as far as it can be read.
 * @param {string} text
 * @param {Parameters<typeof parseTree>[1]} [errors] receives the faults of syntax
 */
export function treeOf(text, errors) {
  // Text pasted from a web page is indented with no-break spaces.
  return parseTree(text.replace(/[^\S\t\r\n]/g, " "), errors, { allowTrailingComma: true });
}

/**
 * The object that `text` holds, which may be anything but a valid game; null when it holds no object.
 * @param {string} text
 * @returns {Record<string, any> | null}
 */
export function parseObject(text) {
  /** @type {Parameters<typeof parseTree>[1]} */
  const errors = [];
  const root = treeOf(asJson(text), errors);
  return root?.type === "object" && errors.length === 0 ? getNodeValue(root) : null;
}

/**
 * @param {string} one
 * @param {string} other
 */
export function isSameWord(one, other) {
  const fold = (/** @type {string} */ word) => word.replace(/[\s_-]/g, "").toLowerCase();
  return fold(one) === fold(other);
}

/**
 * @param {any} object
 * @param {string} name
 * @returns {any} undefined for a field that is missing, null or empty
 */
export function field(object, name) {
  const value = object?.[name] ?? Object.entries(object ?? {}).find(([key]) => isSameWord(key, name))?.[1];
  return typeof value === "object" && Object.keys(value ?? {}).length === 0 ? undefined : value;
}

/**
 * A copy of `object` in which `changes` replace its fields, however those are spelt.
 * @param {object | undefined} object
 * @param {Record<string, unknown>} changes
 */
export function withFields(object, changes) {
  const names = Object.keys(changes);
  const kept = Object.entries(object ?? {}).filter(([key]) => !names.some((name) => isSameWord(key, name)));
  return { ...Object.fromEntries(kept), ...changes };
}

/**
 * @param {unknown} value
 * @returns {any[]}
 */
export function listOf(value) {
  return value === undefined ? [] : [value].flat();
}

/** @param {unknown} value */
export function textOf(value) {
  const [single] = listOf(value);
  return typeof single === "string" || typeof single === "number" ? String(single) : "";
}

/** @param {unknown} value */
export function numberOf(value) {
  return value === undefined ? undefined : Number(textOf(value).replaceAll("−", "-"));
}

/**
 * What the viewer needs of a game, in one form.
 * @param {unknown} game
 * @returns {Game}
 */
export function readGame(game) {
  const constants = numbersByName(field(game, "parameters"), {});
  return {
    name: textOf(field(game, "name")),
    description: textOf(field(game, "description")),
    horizon: numberOf(field(game, "horizon")),
    dt: numberOf(field(game, "dt")),
    minDistance: numberOf(field(game, "minDistance")),
    constants,
    players: withCopies(listOf(field(game, "players"))).map((player) => readPlayer(player, constants)),
    shapes: Object.entries(field(game, "shapes") ?? {}).flatMap(readShape),
  };
}

/**
 * Each player with what it has by `like`.
 * @param {any[]} written
 */
function withCopies(written) {
  /** @type {{ player: unknown, rankedAt: number }[]} */
  const players = [];
  for (const [index, own] of written.entries()) {
    const like = textOf(field(own, "like"));
    const original = players.find(({ player }) => like && textOf(field(player, "name")) === like);
    const rankedAt = original && field(own, "preferences") === undefined ? original.rankedAt : index;
    players.push({ player: original ? merged(original.player, own, isSameWord) : own, rankedAt });
  }
  return players;
}

/** @type {(beneath: any, own: any, isSameKey?: (one: string, other: string) => boolean) => unknown} */
function merged(beneath, own, isSameKey = Object.is) {
  if (![beneath, own].every((value) => value && typeof value === "object" && !Array.isArray(value))) {
    return own;
  }
  const copied = Object.entries(beneath);
  return Object.fromEntries([
    ...copied.filter(([key]) => !Object.keys(own).some((name) => isSameKey(key, name))),
    ...Object.entries(own).map(([name, value]) =>
      [name, merged(copied.find(([key]) => isSameKey(key, name))?.[1], value)]),
  ]);
}

/**
 * @param {[string, unknown]} entry
 * @returns {Shape[]}
 */
function readShape([name, shape]) {
  return /** @type {const} */ (["circle", "box", "polygon", "path"])
    .map((form) => ({ name, form, numbers: listOf(field(shape, form)).flat().map(textOf) }))
    .filter(({ numbers }) => numbers.length > 0);
}

/**
 * @param {{ player: unknown, rankedAt: number }} entry
 * @param {Record<string, number>} ofGame the game's constants
 * @returns {GamePlayer}
 */
function readPlayer({ player, rankedAt }, ofGame) {
  const constants = numbersByName(field(player, "parameters"), ofGame);
  const start = field(player, "initialState");
  const position = { px: field(start, "px"), py: field(start, "py") };
  return {
    name: textOf(field(player, "name")),
    initialState: numbersByName(
      position.px === undefined ? start : { ...position, ...withFields(start, position) },
      { ...ofGame, ...constants },
    ),
    constants,
    rankedAt,
    variables: listOf(field(player, "variables")).map(textOf),
    constraints: listOf(field(player, "constraints")).map(readConstraint),
    preferences: listOf(field(player, "preferences")).map(readPreference),
  };
}

/**
 * @param {unknown} constraint
 * @returns {Constraint}
 */
function readConstraint(constraint) {
  return typeof constraint === "string"
    ? { relations: [constraint], at: "all" }
    : { relations: listOf(field(constraint, "require")).map(textOf), at: stepsOf(constraint) };
}

/**
 * @param {unknown} preference
 * @returns {Preference}
 */
function readPreference(preference) {
  const verbs = /** @type {const} */ (["minimize", "maximize", "satisfy"]);
  const goalOf = (/** @type {string} */ key) => field(preference, key) ?? field(preference, key.replace("ze", "se"));
  const verb = verbs.find((key) => goalOf(key) !== undefined) ?? "satisfy";
  const terms = listOf(goalOf(verb)).map((term) => textOf(term) || textOf(field(term, "term")));
  return { name: textOf(field(preference, "name")), verb, terms, at: stepsOf(preference) };
}

/** @param {unknown} owner */
function stepsOf(owner) {
  return listOf(field(owner, "at")).map(textOf).join(", ").trim().toLowerCase() || "all";
}

/**
 * Leaves out the names that have a number for each step. An expression may use the names before it.
 * @param {object | undefined} object
 * @param {Record<string, number>} outer further names that it may use
 */
function numbersByName(object, outer) {
  const single = Object.entries(object ?? {}).filter(([, value]) => listOf(value).length === 1);
  const known = new Map(Object.entries({ pi: Math.PI, ...outer }));
  return Object.fromEntries(single.map(([name, value]) => {
    const number = valueOf(textOf(value), known);
    known.set(name, number);
    return [name, number];
  }));
}
