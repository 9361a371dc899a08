import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, UnreadableContent } from "../../core/errors/errors.ts"
import { nearestName } from "../../core/errors/nearestName.ts"
import type { ModelFileEffect, ModelFileReader } from "../../core/files/types.ts"
import { parsePlainJson } from "../../text/json.ts"
import { parseNumber } from "../../text/parseNumber.ts"
import { type EncodingOption, type FileContent, fileReader, PARSE_ERRORS } from "./content.ts"
import { parseContent, type ParsedOutput, readParsed } from "./content.ts"

/** `"runs[-1].nse"`, or its steps: `["runs", -1, "nse"]`. `*` stands for every item of an array. */
export type JsonPath = string | ReadonlyArray<string | number>

/** Options of the JSON readers. */
export interface JsonOptions<Series extends boolean = boolean> extends EncodingOption {
  /** The path leads to an array of numbers, or has a `*`. */
  readonly series?: Series | undefined
}

/** What a path gives: a number, or with `series` a list of them. */
export type JsonPathValue<Series extends boolean> = Series extends true ? Array<number> : number
type Step = string | number

const stepsOf = (path: JsonPath): ReadonlyArray<Step> => {
  if (Array.isArray(path)) return path
  const text = String(path).replace(/^\$(?:\.|(?=\[)|$)/, "")
  const found = [...text.matchAll(/(?:^|\.)([^.[\]]+)|\[(-?\d+|\*)\]/gy)]
  if (typeof path === "string" && found.map((step) => step[0]).join("") === text) {
    return found.map((step) => step[1] ?? step[2])
  }
  throw new InvalidInput({ message: `"${path}" is not a path. Write it like "runs[0].nse" or ["runs", 0, "nse"].` })
}

const kindOf = (value: unknown): string => {
  if (Array.isArray(value)) return `an array of ${value.length}`
  if (typeof value === "object" && value !== null) return "an object"
  return typeof value === "string" ? JSON.stringify(value).slice(0, 60) : String(value)
}

const childOf = (parent: unknown, step: Step, place: string): unknown => {
  let hint = `: it is ${kindOf(parent)}`
  if (Array.isArray(parent)) {
    const item: unknown = /^-?\d+$/.test(String(step)) ? parent.at(Number(step)) : undefined
    if (item !== undefined) return item
  } else if (typeof parent === "object" && parent !== null) {
    if (Object.hasOwn(parent, step)) return (parent as Record<Step, unknown>)[step]
    const nearest = nearestName(String(step), Object.keys(parent))
    if (nearest !== undefined) hint = `. The nearest key is "${nearest}"`
  }
  throw new UnreadableContent({ reason: `${place} has no "${step}"${hint}` })
}

const numberOf = (value: unknown, place: string): number => {
  const number = typeof value === "string" ? parseNumber(value.trim()) : value
  if (typeof number === "number") return number
  const hint = Array.isArray(value) ? ". Add an index or [*] to the path, or set series for an array of numbers" : ""
  throw new UnreadableContent({ reason: `${place} is ${kindOf(value)}, not a number${hint}` })
}

const followPath = (root: unknown, steps: ReadonlyArray<Step>): Array<number> => {
  let place = "$"
  let values = [root]
  const placeOf = (at: number): string => place.includes("[*]") ? `match ${at} of ${place}` : place
  const itemsOf = (value: unknown, at: number): Array<unknown> => {
    if (Array.isArray(value)) return value
    throw new UnreadableContent({ reason: `${placeOf(at)} is ${kindOf(value)}, not an array` })
  }
  for (const step of steps) {
    values = step === "*" ? values.flatMap(itemsOf) : values.map((value, at) => childOf(value, step, placeOf(at)))
    place += /^(?:-?\d+|\*)$/.test(String(step)) ? `[${step}]` : `.${step}`
  }
  return values.map((value, at) => typeof value === "number" ? value : numberOf(value, placeOf(at)))
}

/** The number, or with `series` the numbers, at a path into JSON. Python's `NaN` and `Infinity` are read. */
export const parseJsonPath = <Series extends boolean = false>(
  content: FileContent,
  path: JsonPath,
  { encoding, series }: JsonOptions<Series> = {}
): ParsedOutput<JsonPathValue<Series>> =>
  attempt(() => {
    const given = stepsOf(path)
    if (!series && given.includes("*")) throw new InvalidInput({ message: "A path with * needs series: true." })
    const steps = series && !given.includes("*") ? [...given, "*"] : given
    const numbers = parseContent(content, encoding, ({ text }) => followPath(parsePlainJson(text), steps))
    return (series ? numbers : numbers[0]) as JsonPathValue<Series>
  }, ...PARSE_ERRORS)

/** `parseJsonPath` on a file. */
export const readJsonPath = <Series extends boolean = false>(
  file: string,
  path: JsonPath,
  options: JsonOptions<Series> = {}
): ModelFileEffect<JsonPathValue<Series>> => readParsed(file, (bytes) => parseJsonPath(bytes, path, options))

/** An `outputReader` for the number or series at a path into JSON. */
export const jsonReader = <Series extends boolean = false>(
  path: JsonPath,
  options: JsonOptions<Series> = {}
): ModelFileReader<JsonPathValue<Series>> =>
  fileReader(["jsonReader", path, options], (file) => readJsonPath(file, path, options))
