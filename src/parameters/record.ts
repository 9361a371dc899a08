// Parameters given as a record: checks each entry, and follows the ties.
import { isRecord } from "effect/Predicate"
import { refuse } from "../core/errors/errors.ts"
import { nearestName } from "../core/errors/nearestName.ts"
import { wholeNumber } from "../core/errors/wholeNumber.ts"
import { checkBounds, checkDefinition, type Definition, MOST_PARAMETERS } from "./Definition.ts"
import type { HeldParameter, ParameterRecord, TiedParameter } from "./Parameter.ts"
import { checkPrior, findPriorEnds } from "./prior.ts"

/** An entry of any kind. */
type Entry = Partial<HeldParameter & TiedParameter>

/** What `typeof` must give for each key. A prior has its own check. */
const KEY_TYPES: Record<keyof Entry, string | undefined> = {
  lower: "number",
  upper: "number",
  start: "number",
  log: "boolean",
  integer: "boolean",
  prior: undefined,
  value: "number",
  tiedTo: "string",
  factor: "number",
  unit: "string",
  group: "string"
}

/** What other tools call our keys. */
const OTHER_SPELLINGS = new Map([
  ["min", "lower"],
  ["max", "upper"],
  ["low", "lower"],
  ["high", "upper"],
  ["x0", "start"],
  ["initial", "start"],
  ["fixed", "value"],
  ["held", "value"],
  ["dist", "prior"]
])

/** A product of two decimal numbers may pass a bound that it was meant to reach. */
const ROUNDING = 1e-12

/** A misspelt `log` would go unnoticed in the results, so it is an error. */
const checkKeys = (name: string, entry: unknown): Entry => {
  if (!isRecord(entry)) return refuse(`The parameter ${name} must be { lower, upper }, { value } or { tiedTo }.`)
  for (const [key, value] of Object.entries(entry)) {
    if (value === undefined) continue
    if (!Object.hasOwn(KEY_TYPES, key)) {
      const nearest = OTHER_SPELLINGS.get(key) ?? nearestName(key, Object.keys(KEY_TYPES))
      refuse(`The parameter ${name} has the unknown key "${key}". The nearest is "${nearest}".`)
    }
    const type = KEY_TYPES[key as keyof Entry]
    if (type !== undefined && typeof value !== type) {
      refuse(`${key} of ${name} must be a ${type}, but is ${String(value)}.`)
    }
  }
  return entry
}

const findBounds = (name: string, { integer, log = false, lower, prior, upper, value }: Entry): [number, number] => {
  if (value !== undefined) return [lower ?? Math.min(value, upper ?? value), upper ?? Math.max(value, lower ?? value)]
  if (lower !== undefined && upper !== undefined) return [lower, upper]
  if (prior === undefined) return refuse(`The parameter ${name} needs lower and upper, a prior, a value or tiedTo.`)
  const ends = findPriorEnds(name, prior, log)
  if (!integer) return [lower ?? ends.lower, upper ?? ends.upper]
  return [lower ?? Math.ceil(ends.lower), upper ?? Math.floor(ends.upper)]
}

const defineUntied = (name: string, entry: Entry): Definition => {
  const { group, integer = false, log = false, prior, unit, value } = entry
  if (entry.factor !== undefined) refuse(`${name} has a factor, but no tiedTo.`)
  if (value !== undefined && !Number.isFinite(value)) refuse(`value of ${name} must be finite, but is ${value}.`)
  if (prior !== undefined) checkPrior(name, prior, log)
  const [lower, upper] = findBounds(name, entry)
  checkBounds(name, lower, upper)
  if (integer && value === undefined && !(Number.isSafeInteger(lower) && Number.isSafeInteger(upper))) {
    refuse(`${name} is an integer, so its bounds must be whole numbers, but are ${lower} and ${upper}.`)
  }
  const role = value === undefined && lower < upper ? "free" : "held"
  const start = role === "free" ? entry.start : value ?? entry.start ?? lower
  const definition: Definition = { name, role, lower, upper, start, log, integer, prior, unit, group }
  checkDefinition(definition, value === undefined ? "start" : "value")
  return definition
}

/** Ties `name` to `leader`, which stands at `position` and may be tied itself. */
const defineTied = (name: string, entry: Entry, leader: Definition, position: number): Definition => {
  const { factor = 1, group, unit } = entry
  const extra = (["start", "value", "integer", "prior"] as const).find((key) => (entry[key] ?? false) !== false)
  if (extra !== undefined) refuse(`${name} follows ${leader.name}, so it takes no ${extra}. Set it with factor.`)
  if (!Number.isFinite(factor)) refuse(`factor of ${name} must be finite, but is ${factor}.`)
  const reach = leader.role === "held" ? [leader.start!] : [leader.lower, leader.upper]
  const lower = Math.min(...reach.map((value) => factor * value))
  const upper = Math.max(...reach.map((value) => factor * value))
  const isTooLow = lower + ROUNDING * Math.abs(lower) < (entry.lower ?? -Infinity)
  const isTooHigh = upper - ROUNDING * Math.abs(upper) > (entry.upper ?? Infinity)
  if (isTooLow || isTooHigh) {
    refuse(
      `${name} follows ${leader.name} from ${lower} to ${upper}, past its own bounds. Narrow those of ${leader.name}.`
    )
  }
  const tie = { to: leader.tie?.to ?? position, factor: factor * (leader.tie?.factor ?? 1) }
  return { name, role: "tied", lower, upper, start: undefined, log: leader.log && factor > 0, tie, unit, group }
}

/** The definitions in the order of the keys. Throws `InvalidInput`. */
export const defineRecord = (parameters: ParameterRecord): Array<Definition> => {
  if (!isRecord(parameters)) refuse("parameters must be a record, such as { k: { lower: 0, upper: 1 } }.")
  const names = Object.keys(parameters)
  wholeNumber("The number of parameters", names.length, 1, MOST_PARAMETERS)
  const positions = new Map(names.map((name, position) => [name, position]))
  const entries = names.map((name) => checkKeys(name, parameters[name]))
  const definitions = entries.map((entry, at) =>
    entry.tiedTo === undefined ? defineUntied(names[at], entry) : undefined
  )

  const findLeader = (at: number): number => {
    const tiedTo = entries[at].tiedTo!
    const leader = positions.get(tiedTo)
    if (leader !== undefined) return leader
    const nearest = nearestName(tiedTo, names)
    return refuse(`${names[at]} is tied to "${tiedTo}", which is no parameter. The nearest name is "${nearest}".`)
  }

  for (let first = 0; first < names.length; first++) {
    // Up the chain of ties to a parameter that is defined, and then back down.
    const chain: Array<number> = []
    for (let at = first; definitions[at] === undefined; at = findLeader(at)) {
      if (chain.push(at) > names.length) refuse(`The ties of ${names[first]} lead round in a circle.`)
    }
    for (const at of chain.reverse()) {
      const leader = findLeader(at)
      definitions[at] = defineTied(names[at], entries[at], definitions[leader]!, leader)
    }
  }
  return definitions as Array<Definition>
}
