// The stored form of fingerprints, version 1: each update says what differs from those before it.
import { isRecord } from "effect/Predicate"
import { damaged } from "../values.ts"
import type { Fingerprint } from "./fingerprint.ts"
import type { SourceRecord } from "./Source.ts"

const VERSION = 1
const STATES = ["folder", "workFolder", "absent", "ignored", "changed"] as const
const ORIGINS: ReadonlyArray<unknown> = ["model", "run", "option"]
const ROLES: ReadonlyArray<unknown> = ["input", "copied", "template", "exposed"]

/**
 * What is recorded of a path: a fingerprint, or
 * - `folder`, or `workFolder` for one in which new files do not count,
 * - `absent` for a file that has gone,
 * - `ignored` for one that is no input,
 * - `changed` for one that changed while runs were recorded, so that no content fits them all.
 */
export type Mark = Fingerprint | typeof STATES[number]

/** A source with marks by the paths inside it. One without any is forgotten. */
export interface SourceUpdate extends SourceRecord {
  readonly marks: Readonly<Record<string, Mark>>
}

/** The field `fingerprints` of a header or a line. */
export interface Update {
  readonly version: number
  /** Whether a change was accepted here. The failures before it may have been mended. */
  readonly accepted?: true
  readonly sources: ReadonlyArray<SourceUpdate>
}

/** An update of the current version. */
export const makeUpdate = (sources: ReadonlyArray<SourceUpdate>, isAccepted: boolean): Update => ({
  version: VERSION,
  ...isAccepted && { accepted: true },
  sources
})

const isText = (json: unknown): boolean => typeof json === "string"

const isMark = (json: unknown): boolean =>
  isRecord(json)
    ? typeof json.size === "number" && typeof json.modified === "number"
    : STATES.some((state) => state === json)

const isSourceUpdate = (json: unknown): json is SourceUpdate =>
  isRecord(json)
  && [json.key, json.relative, json.absolute].every(isText)
  && ORIGINS.includes(json.origin)
  && ROLES.includes(json.role)
  && Array.isArray(json.except) && json.except.every(isText)
  && isRecord(json.marks) && Object.values(json.marks).every(isMark)

/** Throws `UnreadableContent`. */
export const parseUpdate = (json: unknown): Update => {
  const { accepted, sources, version } = isRecord(json) ? json : damaged("the fingerprints must be a JSON object")
  if (typeof version === "number" && version > VERSION) {
    damaged(`the fingerprints have version ${version}, and this release reads ${VERSION}. Update effect-partialwrap`)
  }
  if (version !== VERSION || !Array.isArray(sources) || !sources.every(isSourceUpdate)) {
    return damaged("the fingerprints need a version and a list of sources")
  }
  return makeUpdate(sources, accepted === true)
}
