// How the files of a source differ from what a journal has recorded.
import type { File } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { FileError, InvalidInput } from "../../../core/errors/errors.ts"
import { statIfThere } from "../../../core/files/entries.ts"
import { resolveIn } from "../../../core/files/paths.ts"
import { MOST_LEVELS } from "../../../wrap/isolate/layout.ts"
import type { FileChange } from "../errors.ts"
import type { Baseline } from "./Baseline.ts"
import type { FileReader } from "./FileReader.ts"
import { type Allowance, compareFingerprints, type Fingerprint } from "./fingerprint.ts"
import { belongsToStudy, listFolder, MOST_ENTRIES } from "./folders.ts"
import { isLeftOut, ROOT, type Source } from "./Source.ts"
import { makeUpdate, type Mark, type SourceUpdate, type Update } from "./updates.ts"

/** A path whose mark is due for an update. */
export interface Difference {
  readonly source: Source
  readonly inner: string
  /** What is there now. */
  readonly mark: Mark
  /** Absent where nothing speaks against the recorded results: the source is new, or only a time differs. */
  readonly change: FileChange["change"] | undefined
}

/** One look at the files of a model. */
export interface Look {
  readonly reader: FileReader
  readonly baseline: Baseline
  readonly allowance: Allowance
  /** Whether new files count in a work folder too, as they do until the first result. */
  readonly takesAll: boolean
}

type Finding<A> = Effect.Effect<A, FileError | InvalidInput>
type Marks = ReadonlyMap<string, Mark> | undefined

/** The mark, if it is a fingerprint. */
export const asFingerprint = (mark: Mark | undefined): Fingerprint | undefined =>
  typeof mark === "object" ? mark : undefined

const pathOf = (source: Source, inner: string): string => inner === ROOT ? source.path : resolveIn(source.path, inner)

const compareFile = (
  source: Source,
  inner: string,
  marks: Marks,
  print: Fingerprint | undefined
): Array<Difference> => {
  const before = marks?.get(inner)
  const differs = (change: Difference["change"]): Array<Difference> => [{
    source,
    inner,
    mark: print ?? "absent",
    change
  }]
  if (before === undefined || before === "absent") return print ? differs(marks && "added") : []
  if (print === undefined) return differs("removed")
  if (typeof before === "string") return differs("changed")
  const verdict = compareFingerprints(before, print)
  if (verdict !== "same") return differs(verdict)
  // With its new time on record, a large file need not be read again next time.
  return print.sample !== undefined && print.modified !== before.modified ? differs(undefined) : []
}

const examineTemplate = (look: Look, source: Source, marks: Marks): Finding<Array<Difference>> =>
  Effect.map(look.reader.readTemplate(source.path, asFingerprint(marks?.get(ROOT)), look.allowance), (print) => {
    if (print !== undefined) return compareFile(source, ROOT, marks, print)
    // The writer does without this file, so one that lies there later was left by a run.
    return marks === undefined ? [{ source, inner: ROOT, mark: "ignored", change: undefined }] : []
  })

const examineFile = (
  { allowance, reader }: Look,
  source: Source,
  inner: string,
  marks: Marks,
  info: File.Info | undefined
): Finding<Array<Difference>> =>
  Effect.map(
    reader.readFile(pathOf(source, inner), info, asFingerprint(marks?.get(inner)), allowance),
    (print) => compareFile(source, inner, marks, print)
  )

const warnOfLimit = ({ path }: Source): Effect.Effect<void> =>
  Effect.logWarning(
    `${path} has more than ${MOST_ENTRIES} entries or ${MOST_LEVELS} levels, so the journal does not notice a change `
      + "in the rest of it. Name the files that matter in the option dependsOn."
  )

const examineFolder = Effect.fnUntraced(function*(
  look: Look,
  source: Source,
  marks: Marks
): Effect.fn.Return<Array<Difference>, FileError | InvalidInput> {
  const { fs } = look.reader
  const before = marks?.get(ROOT)
  const wasFolder = before === "folder" || before === "workFolder"
  const listing = before === "workFolder" && !look.takesAll ? undefined : yield* listFolder(fs, source)
  const isWorkFolder = source.isWorkFolder || before === "workFolder" || listing?.isPartial === true
  const mark = isWorkFolder ? "workFolder" : "folder"
  const differences: Array<Difference> = []
  if (mark !== before) {
    differences.push({ source, inner: ROOT, mark, change: marks === undefined || wasFolder ? undefined : "changed" })
    if (listing?.isPartial) yield* warnOfLimit(source)
  }

  for (const inner of new Set([...marks?.keys() ?? [], ...listing?.names ?? []])) {
    if (inner === ROOT || marks?.get(inner) === "ignored" || isLeftOut(source, inner)) continue
    const path = pathOf(source, inner)
    const info = yield* statIfThere(fs, path)
    if (!marks?.has(inner) && (yield* belongsToStudy(fs, path, Number(info?.size), source.isWorkFolder))) continue
    differences.push(...yield* examineFile(look, source, inner, marks, info))
  }
  return differences
})

const examine = (look: Look, source: Source): Finding<Array<Difference>> => {
  const marks = look.baseline.sources.get(source.key)?.marks
  if (marks?.get(ROOT) === "ignored" || isLeftOut(source, ROOT)) return Effect.succeed([])
  if (source.role === "template") return examineTemplate(look, source, marks)
  return Effect.flatMap(statIfThere(look.reader.fs, source.path), (info) => {
    // A plain function may make files for one run, and remove them after it.
    if (info === undefined && source.origin === "run") return Effect.succeed([])
    return info?.type === "Directory"
      ? examineFolder(look, source, marks)
      : examineFile(look, source, ROOT, marks, info)
  })
}

/** All that differs in these sources. */
export const findDifferences = (look: Look, sources: ReadonlyArray<Source>): Finding<Array<Difference>> =>
  Effect.map(Effect.forEach(sources, (source) => examine(look, source)), (lists) => lists.flat())

/** The changes among the differences, for a user. A file that is in several sources comes once. */
export const listChanges = (differences: ReadonlyArray<Difference>): Array<FileChange> => {
  const changes = new Map<string, FileChange>()
  for (const { change, inner, source } of differences) {
    const place = inner === ROOT ? source.absolute : resolveIn(source.absolute, inner)
    const path = pathOf(source, inner).replaceAll("/./", "/")
    if (change !== undefined && !changes.has(place)) changes.set(place, { path, change })
  }
  return [...changes.values()]
}

/** The update that puts the differences on record, and takes the `forgotten` sources off it. */
export const toUpdate = (
  differences: ReadonlyArray<Difference>,
  isAccepted: boolean,
  forgotten: ReadonlyArray<SourceUpdate> = []
): Update | undefined => {
  const bySource = new Map<Source, Map<string, Mark>>()
  for (const { inner, mark, source } of differences) {
    bySource.set(source, (bySource.get(source) ?? new Map<string, Mark>()).set(inner, mark))
  }
  const updated = Array.from(
    bySource,
    ([{ absolute, except, key, origin, relative, role }, marks]) => (
      { key, origin, role, relative, absolute, except, marks: Object.fromEntries(marks) }
    )
  )
  return updated.length + forgotten.length === 0 ? undefined : makeUpdate([...updated, ...forgotten], isAccepted)
}
