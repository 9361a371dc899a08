import * as Either from "effect/Either"
import { isRecord } from "effect/Predicate"
import { InvalidInput } from "../../core/errors/errors.ts"
import { crc32 } from "../../numerics/crc32.ts"
import { parseUpdate, type Update } from "./files/updates.ts"
import { damaged, fromJson, numbersFromJson, numberToJson } from "./values.ts"

const FORMAT = "effect-partialwrap-journal"
const VERSION = 1

export const MAX_LINE_BYTES = 2 ** 28
export const HEADER_START = `{"format":"${FORMAT}"`
export const RUN_START = `{"x":[`
export const UPDATE_START = `{"fingerprints":`
export const NOT_A_JOURNAL = "this is not a journal, as it does not start with a journal's header. Name another file"

/** What a journal keeps of an error. */
export interface RecordedFailure {
  /** The error's `_tag` or name; `Defect` if the model died. */
  readonly tag: string
  readonly message: string
  /** The error's plain fields, such as `exitCode` and `stderr`, and the message of its `cause`. */
  readonly details: Readonly<Record<string, unknown>>
}

/** A finished run in a journal. */
export interface JournalRun {
  readonly x: ReadonlyArray<number>
  /** A result that was written through a schema is in its encoded form. */
  readonly result: Either.Either<unknown, RecordedFailure>
  /** Milliseconds since 1970. */
  readonly started: number | undefined
  /** How long the run took. */
  readonly millis: number | undefined
}

export interface Header {
  readonly version: number
  readonly identity: string
  /** The order of `x`, if the model knew its names when the file was begun. */
  readonly names: ReadonlyArray<string> | undefined
  /** The model's files when the journal was begun. */
  readonly fingerprints: Update | undefined
}

/** The part of a line that says how the run ended, as JSON. */
export type Ending = { readonly result: unknown } | { readonly failure: unknown }

const encoder = new TextEncoder()
const decoder = new TextDecoder("utf-8", { fatal: true })

const checkOf = (bytes: Uint8Array): string => crc32(bytes, bytes.length).toString(16).padStart(8, "0")
const CHECK_BYTES = `,"check":"00000000"}`.length

export const headerLine = (identity: string, names?: ReadonlyArray<string>, fingerprints?: Update): Uint8Array =>
  encoder.encode(`${JSON.stringify({ format: FORMAT, version: VERSION, identity, names, fingerprints })}\n`)

const checkedLine = (fields: object): Uint8Array => {
  const body = JSON.stringify(fields).slice(0, -1)
  const line = encoder.encode(`${body},"check":"00000000"}\n`)
  if (line.length > MAX_LINE_BYTES) throw new InvalidInput({ message: "It is over the limit of 256 MiB for a run." })
  line.set(encoder.encode(checkOf(line.subarray(0, -CHECK_BYTES - 1))), line.length - `00000000"}\n`.length)
  return line
}

/** Throws `InvalidInput` for a line past the limit. */
export const runLine = (x: ReadonlyArray<number>, ending: Ending, started: number, millis: number): Uint8Array =>
  checkedLine({ x: x.map(numberToJson), ...ending, started, millis })

/** The line for fingerprints that come after the header. */
export const updateLine = (fingerprints: Update): Uint8Array => checkedLine({ fingerprints })

/** `undefined` if the bytes are not JSON. */
export const jsonOf = (bytes: Uint8Array): unknown => {
  try {
    return JSON.parse(decoder.decode(bytes))
  } catch {
    return undefined
  }
}

/** Throws `UnreadableContent`. */
export const parseHeader = (bytes: Uint8Array): Header => {
  const json = jsonOf(bytes)
  if (!isRecord(json) || json.format !== FORMAT) return damaged(NOT_A_JOURNAL)
  const { identity, names, version } = json
  if (typeof version === "number" && version > VERSION) {
    damaged(`the journal has format version ${version}, and this release reads ${VERSION}. Update effect-partialwrap`)
  }
  if (version !== VERSION || typeof identity !== "string") return damaged("the header needs a version and an identity")
  const isList = Array.isArray(names) && names.every((name) => typeof name === "string")
  if (names !== undefined && !isList) return damaged("the names in the header must be a list of strings")
  const fingerprints = json.fingerprints === undefined ? undefined : parseUpdate(json.fingerprints)
  return { version, identity, names, fingerprints }
}

const parseFailure = (json: unknown): RecordedFailure => {
  if (!isRecord(json) || typeof json.tag !== "string" || typeof json.message !== "string") {
    return damaged("a failure needs a tag and a message")
  }
  const details = fromJson(json.details)
  return { tag: json.tag, message: json.message, details: isRecord(details) ? details : {} }
}

const optionalNumber = (json: unknown): number | undefined => typeof json === "number" ? json : undefined

/** Takes a line after the header, without the white space around it. Throws `UnreadableContent`. */
export const parseLine = (bytes: Uint8Array): JournalRun | Update => {
  const json = jsonOf(bytes)
  if (!isRecord(json)) return damaged("the line is not a JSON object in UTF-8")
  if ("check" in json && Number(`0x${json.check}`) !== crc32(bytes, bytes.length - CHECK_BYTES)) {
    damaged(`the line does not match its checksum (if you changed it on purpose, take out its "check")`)
  }
  if (!("x" in json) && "fingerprints" in json) return parseUpdate(json.fingerprints)
  if ("result" in json === "failure" in json) damaged("a run needs either a result or a failure")
  return {
    x: numbersFromJson(json.x),
    result: "result" in json ? Either.right(fromJson(json.result)) : Either.left(parseFailure(json.failure)),
    started: optionalNumber(json.started),
    millis: optionalNumber(json.millis)
  }
}
