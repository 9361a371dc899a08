import { isRecord } from "effect/Predicate"
import { LengthMismatch, refuse, UnknownName } from "../core/errors/errors.ts"
import { nearestName } from "../core/errors/nearestName.ts"
import type { Definition, Tie } from "./Definition.ts"
import { getLabels, type Labels } from "./labels.ts"
import type { ParameterNames } from "./Parameter.ts"
import { defineRecord } from "./record.ts"

/** For each name of a signature, its position among the given values, or `undefined` if it is left to its definition. */
type Order = ReadonlyArray<number | undefined>

const AMBIGUOUS = -1

/** The other spellings that find a name: any letter case, and `x1` for the namelist variable `gr4j.x1`. */
const listSpellings = (name: string): Set<string> => {
  const lowerCase = name.toLowerCase()
  return new Set([lowerCase, lowerCase.slice(lowerCase.indexOf(".") + 1)])
}

/** The names that a model or a writer takes, in its order. It puts values that come by name into that order. */
export class Signature {
  private readonly positions: Map<string, number>
  private readonly spellings = new Map<string, number>()
  private readonly orders = new WeakMap<Labels, Order | undefined>()

  /** With `definitions`, the values of held and tied parameters may be left out. */
  constructor(
    readonly names: ReadonlyArray<string>,
    private readonly definitions?: ReadonlyArray<Definition>
  ) {
    this.positions = new Map(names.map((name, position) => [name, position]))
    names.forEach((name, position) => {
      for (const spelling of listSpellings(name)) {
        this.spellings.set(spelling, this.spellings.has(spelling) ? AMBIGUOUS : position)
      }
    })
  }

  /** The position of a name, if it is one of these. */
  find(name: string): number | undefined {
    const position = this.positions.get(name) ?? this.spellings.get(String(name).toLowerCase())
    return position === AMBIGUOUS ? undefined : position
  }

  /** Where the labelled values go; `undefined` if they stay in place. Throws `UnknownName` or `InvalidInput`. */
  match(labels: Labels): Order | undefined {
    if (!this.orders.has(labels)) this.orders.set(labels, this.findOrder(labels))
    return this.orders.get(labels)
  }

  /** A new vector in this order, from a vector or a record. Throws `UnknownName` or `InvalidInput`. */
  arrange(values: ArrayLike<number> | object): Array<number> {
    if (isByName(values)) return this.arrangeRecord(values)
    const vector = Array.from(values as ArrayLike<number>)
    const labels = getLabels(values)
    // Labels of another length are stale: the vector was changed in place.
    const order = labels?.names.length === vector.length ? this.match(labels) : undefined
    return order === undefined ? vector : this.pick(vector, order)
  }

  /** `arrange`, which also checks the length of a plain vector. */
  arrangeWhole(values: ArrayLike<number> | object): Array<number> {
    const x = this.arrange(values)
    if (x.length === this.names.length) return x
    throw new LengthMismatch({ what: "x", against: "the parameters", expected: this.names.length, actual: x.length })
  }

  /** The tie of each parameter, if there are any. */
  get ties(): ReadonlyArray<Tie | undefined> | undefined {
    return this.definitions?.some(({ tie }) => tie) ? this.definitions.map(({ tie }) => tie) : undefined
  }

  /** Sets the chosen parameters that are tied from their leaders, in place. */
  followTies(x: Array<number>, isChosen: (position: number) => boolean): Array<number> {
    this.definitions?.forEach(({ tie }, position) => {
      if (tie !== undefined && isChosen(position)) x[position] = tie.factor * x[tie.to]
    })
    return x
  }

  private arrangeRecord(record: Record<string, unknown>): Array<number> {
    const entries = Object.entries(record).filter(([, value]) => value !== undefined)
    for (const [name, value] of entries) {
      if (typeof value !== "number") refuse(`The value of ${name} must be a number, but has type ${typeof value}.`)
    }
    return this.pick(entries.map(([, value]) => value as number), this.place(entries.map(([name]) => name)))
  }

  private findOrder({ isOrderFixed, mayBeCaptions, names }: Labels): Order | undefined {
    const places = names.map((name) => this.find(name))
    const isInPlace = places.every((place, at) => place === at || place === undefined)
    if (isInPlace && (mayBeCaptions || isOrderFixed)) return undefined
    const order = this.place(names)
    if (isInPlace && names.length === this.names.length) return undefined
    if (!isOrderFixed) return order
    const at = places.findIndex((place, at) => place !== at)
    return refuse(
      `The model takes ${names[at]} as value ${places[at]! + 1}, but a function around it passed it on as value ` +
        `${at + 1}. Give the parameters in the model's order, or use mapModel, which keeps the model's names.`
    )
  }

  private place(given: ReadonlyArray<string>): Order {
    const order = this.names.map((): number | undefined => undefined)
    const unknown: Array<string> = []
    given.forEach((name, at) => {
      const position = this.find(name)
      if (position === undefined) unknown.push(name)
      else if (order[position] === undefined) order[position] = at
      else refuse(`"${given[order[position]]}" and "${name}" both name ${this.names[position]}. Leave one out.`)
    })
    const needsValue = (at: number): boolean => (this.definitions?.[at].role ?? "free") === "free"
    const missing = this.names.filter((_, at) => order[at] === undefined && needsValue(at))
    if (unknown.length > 0) {
      const nearest = nearestName(unknown[0], missing.length > 0 ? missing : this.names)
      throw new UnknownName({ unknown: unknown[0], nearest, where: "the model's parameters" })
    }
    if (missing.length === 0) return order
    const hint = "The model needs it. Give it, or hold it with { value }."
    throw new UnknownName({ unknown: missing[0], nearest: undefined, where: "the given parameters", hint })
  }

  private pick(values: ReadonlyArray<number>, order: Order): Array<number> {
    const x = order.map((at, position) => at === undefined ? this.definitions![position].start! : values[at])
    return this.followTies(x, (position) => order[position] === undefined)
  }
}

/** Whether values come as a record. One with a parameter called `length` has no entry 0, as a list would. */
export const isByName = (values: unknown): values is Record<string, unknown> => {
  if (!isRecord(values) || Symbol.iterator in values) return false
  return typeof values.length !== "number" || values[0] === undefined
}

/** `undefined` for a list that is not of distinct names, which is its user's to refuse. Throws `InvalidInput`. */
export const makeSignature = (parameters: ParameterNames): Signature | undefined => {
  if (isRecord(parameters)) return new Signature(Object.keys(parameters), defineRecord(parameters))
  const isDistinct = Array.isArray(parameters) && new Set(parameters).size === parameters.length
  return isDistinct && parameters.every((name) => typeof name === "string") ? new Signature([...parameters]) : undefined
}

/** The keys of a record. Anything else is passed on as it is, for its user to check. */
export const listNames = <Name extends string>(parameters: ParameterNames<Name>): ReadonlyArray<Name> =>
  isRecord(parameters) ? Object.keys(parameters) as Array<Name> : parameters as ReadonlyArray<Name>
