// The parts of the service's documents that the viewer reads. The OpenAPI document describes them in full.

/**
 * A game in the one form that game/document.js gives it. `at` is "all", "final" or step numbers with commas.
 * @typedef {{ relations: string[], at: string }} Constraint
 * @typedef {{ name: string, verb: "minimize" | "maximize" | "satisfy", terms: string[], at: string }} Preference
 */

/**
 * @typedef {object} GamePlayer
 * @property {string} name
 * @property {Record<string, number>} initialState
 * @property {string[]} variables
 * @property {Constraint[]} constraints
 * @property {Preference[]} preferences
 * @property {number} rankedAt the place of the player that lists them: its own, or that of one which it copies
 * @property {Record<string, number>} constants its own parameters that are the same at every step
 */

/**
 * @typedef {object} Game
 * @property {string} name
 * @property {string} description
 * @property {number} [horizon]
 * @property {number} [dt]
 * @property {number} [minDistance]
 * @property {Record<string, number>} constants the parameters that are the same at every step
 * @property {GamePlayer[]} players
 * @property {Shape[]} shapes
 */

/**
 * @typedef {{ name: string, form: "circle" | "box" | "polygon" | "path", numbers: string[] }} Shape
 * @typedef {Record<string, number | null | (number | null)[]>} Outputs
 */

/**
 * @typedef {{ name: string, values: (number | null)[] }} Prices
 * @typedef {{ name: string, value: number | null }} Price
 * @typedef {{ constraints: Prices[], shared: Prices[], preferences: Price[] }} Multipliers
 * @typedef {object} PreferenceResult
 * @property {string} name
 * @property {number | null} value
 * @property {number | null} [best] what it could have had without its tolerance
 * @property {string | null} [proof]
 * @property {Multipliers | null} [multipliers]
 */

/**
 * @typedef {object} PlayerResult
 * @property {string} name
 * @property {Record<string, number[]>} states
 * @property {Record<string, number[]>} controls
 * @property {Record<string, number>} [variables]
 * @property {Outputs} [outputs]
 * @property {number[]} [times] for a player with a duration
 * @property {PreferenceResult[]} [preferences]
 */

/**
 * @typedef {{ sigma: number | null, iterations: number, complementarity: number | null }} Round
 * @typedef {{ step: number, status: string, seconds: number, players: PlayerResult[], broken?: Broken[] }} Plan
 * @typedef {{ name: string, player: string | null, by: number, steps: number[] }} Broken
 */

/**
 * @typedef {object} Instance
 * @property {number} index
 * @property {Record<string, number>} values
 * @property {string} status
 * @property {string | null} [message]
 * @property {Broken[]} [broken]
 * @property {{ player: string, preference: string, value: number | null }[]} preferences
 * @property {{ alpha: number, status: string, distance: number | null }[]} baselines
 */

/**
 * @typedef {{ mean: number | null, deviation: number | null }} Estimate
 * @typedef {object} BaselineSummary
 * @property {number} alpha
 * @property {number} converged
 * @property {(Estimate & { player: string, preference: string })[]} gaps
 * @property {Estimate & { min: number | null, max: number | null }} distance
 */

/**
 * @typedef {{ name: string, steps: number[], observed: number[], fitted: number[] }} Observation
 * @typedef {object} Order
 * @property {Record<string, string[]>} preferences
 * @property {Record<string, number>} parameters
 * @property {Record<string, number>} standardErrors
 * @property {string[]} undetermined
 * @property {number | null} misfit
 * @property {boolean} plausible
 */

/**
 * @typedef {object} Result of any kind of job
 * @property {string} status
 * @property {string} message
 * @property {string} [method]
 * @property {string[]} [warnings]
 * @property {PlayerResult[]} [players]
 * @property {Broken[]} [broken]
 * @property {Outputs} [outputs]
 * @property {{ players: PlayerResult[], outputs?: Outputs, broken?: Broken[] }[]} [alternatives]
 * @property {Record<"feasibility" | "stationarity" | "complementarity", number | null>} [residuals]
 * @property {Round[]} [rounds]
 * @property {{ unknowns: number, iterations: number, seconds: { total: number } }} [statistics]
 * @property {Plan[]} [plans]
 * @property {Instance[]} [instances]
 * @property {BaselineSummary[]} [baselines]
 * @property {Order[]} [orders]
 * @property {Observation[]} [observations]
 */

/**
 * @typedef {"solve" | "simulation" | "study" | "fit"} JobKind
 * @typedef {{ kind: JobKind, body: string }} Submission
 */

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {JobKind} kind
 * @property {string | null} [name]
 * @property {"queued" | "running" | "done" | "failed"} state
 * @property {string} [status]
 * @property {string} submittedAt
 * @property {{ phase: string, fraction: number, iteration?: number, residual?: number | null }} [progress]
 * @property {string} [error]
 * @property {Result} [result]
 */

export {};
