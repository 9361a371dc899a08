// When a journal opens: which files to watch, and whether they are still those of its runs.
import * as Effect from "effect/Effect"
import { type FileError, InvalidInput } from "../../../core/errors/errors.ts"
import { statIfThere } from "../../../core/files/entries.ts"
import type { DecisiveFile } from "../../../core/model/decisiveFiles.ts"
import { describeFiles, type FileChange } from "../errors.ts"
import type { Baseline, RecordedSource } from "./Baseline.ts"
import { asFingerprint, type Difference, findDifferences, listChanges, toUpdate } from "./differences.ts"
import type { FileReader } from "./FileReader.ts"
import { makeAllowance } from "./fingerprint.ts"
import { isLeftOut, locateSource, makeDistinct, recallSource, ROOT, type Source, type Surroundings } from "./Source.ts"
import type { Mark, Update } from "./updates.ts"

/** The files that are known before any run. */
export interface NamedFiles {
  readonly ofModel: ReadonlyArray<DecisiveFile>
  /** Those of the option `dependsOn`. */
  readonly ofOption: ReadonlyArray<DecisiveFile>
}

/** What became of a journal's files. */
export interface Review {
  readonly sources: ReadonlyArray<Source>
  /** What stands between the recorded results and the model as it is now. */
  readonly changes: ReadonlyArray<FileChange>
  /** What to record in order to go on. */
  readonly update: Update | undefined
}

const locateNamed = Effect.fnUntraced(function*(
  around: Surroundings,
  { ofModel, ofOption }: NamedFiles,
  baseline: Baseline
): Effect.fn.Return<Array<Source>, InvalidInput> {
  const sources = makeDistinct([
    ...yield* Effect.forEach(ofModel, (file) => locateSource(around, file, "model")),
    ...yield* Effect.forEach(ofOption, (file) => locateSource(around, file, "option"))
  ])
  for (const { key, origin, path } of sources) {
    if (origin !== "option" || baseline.sources.has(key) || (yield* statIfThere(around.fs, path))) continue
    return yield* new InvalidInput({ message: `dependsOn names ${path}, which does not exist.` })
  }
  return sources
})

/** The recorded sources that the model cannot name before it runs, because it is a plain function. */
const recallHidden = Effect.fnUntraced(function*(
  around: Surroundings,
  { ofModel }: NamedFiles,
  baseline: Baseline
): Effect.fn.Return<Array<Source>> {
  const sources: Array<Source> = []
  const lost: Array<string> = []
  for (const { marks, record } of baseline.sources.values()) {
    const isHidden = record.origin === "run" || record.origin === "model" && ofModel.length === 0
    if (!isHidden || marks.get(ROOT) === "ignored") continue
    const source = yield* recallSource(around, record)
    if (source !== undefined) sources.push(source)
    else if (!around.ignored.some((path) => record.absolute.startsWith(path))) lost.push(record.absolute)
  }
  if (lost.length > 0) {
    yield* Effect.logWarning(
      `The journal ${around.journal} cannot check files that its runs used, as they are gone: ${describeFiles(lost)}.`
    )
  }
  return sources
})

const listContents = (marks: Iterable<Mark>): Array<string> =>
  [...marks].flatMap((mark) => asFingerprint(mark) ?? []).map(({ hash, modified, sample, size }) =>
    `${size} ${hash ?? `${sample} ${modified}`}`
  )

/**
 * Naming one more file, or one less, is no change, and neither is a new name for the same content. But other content in
 * the place of what is no longer named is one, such as `forcing-2021.nc` for `forcing-2020.nc`.
 */
const findReplacements = (
  baseline: Baseline,
  unnamed: ReadonlyArray<RecordedSource>,
  adopted: ReadonlyArray<Difference>
): Array<FileChange> => {
  const recorded = new Set([...baseline.sources.values()].flatMap(({ marks }) => listContents(marks.values())))
  const present = new Set(listContents(adopted.map(({ mark }) => mark)))
  const added = adopted.filter(({ mark }) => listContents([mark]).some((content) => !recorded.has(content)))
  const removed = unnamed.filter(({ marks }) => listContents(marks.values()).some((content) => !present.has(content)))
  if (added.length === 0 || removed.length === 0) return []
  return [
    ...removed.map(({ record }): FileChange => ({ path: record.absolute, change: "removed" })),
    ...listChanges(added.map((difference) => ({ ...difference, change: "added" })))
  ]
}

/** Compares the model's files with the journal's record of them. It writes nothing. */
export const reviewFiles = Effect.fnUntraced(function*(
  around: Surroundings,
  named: NamedFiles,
  reader: FileReader,
  baseline: Baseline
): Effect.fn.Return<Review, FileError | InvalidInput> {
  const sources = [...yield* locateNamed(around, named, baseline), ...yield* recallHidden(around, named, baseline)]
  for (const source of sources) {
    if (source.role === "template" && !isLeftOut(source, ROOT)) yield* reader.recoverTemplate(source.path)
  }
  const look = { reader, baseline, allowance: makeAllowance(), takesAll: !baseline.hasResults }
  const differences = yield* findDifferences(look, sources)

  const keys = new Set(sources.map(({ key }) => key))
  const adopted = differences.filter(({ source }) => !baseline.sources.has(source.key))
  const unnamed = [...baseline.sources.values()].filter(({ record }) =>
    record.origin !== "run" && !keys.has(record.key)
  )
  const changes = [...listChanges(differences), ...findReplacements(baseline, unnamed, adopted)]
  // Until something takes its place, a source that is no longer named stays on record: it may be named again.
  const forgotten = adopted.length === 0 ? [] : unnamed.map(({ record }) => ({ ...record, marks: {} }))
  return {
    sources,
    changes: baseline.hasResults ? changes : [],
    update: toUpdate(differences, changes.length > 0, forgotten)
  }
})
