// A file or folder of a model, as a journal names it and finds it again.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { canonicalPath } from "../../../core/files/entries.ts"
import { baseName, folderOf, resolveIn, segmentsOf, withSlashes } from "../../../core/files/paths.ts"
import type { DecisiveFile, FileRole } from "../../../core/model/decisiveFiles.ts"
import { staysInside } from "../../../wrap/isolate/layout.ts"

/** Among the paths inside a source, the source itself. */
export const ROOT = "."

/** What a journal stores about a source, apart from its fingerprints. */
export interface SourceRecord {
  /** Unique in the journal, and the same after the model's folder has moved. */
  readonly key: string
  /** Who named it: the model when the journal opened, a wrapper when it ran, or the option `dependsOn`. */
  readonly origin: "model" | "run" | "option"
  readonly role: FileRole
  /** From the journal's folder. */
  readonly relative: string
  readonly absolute: string
  readonly except: ReadonlyArray<string>
}

/** A file or folder that a journal watches. */
export interface Source extends SourceRecord {
  /** As the model uses it, so that links are followed as they are now. */
  readonly path: string
  /** The paths inside it that the option `ignore` or the journal itself takes out. */
  readonly ignored: ReadonlyArray<string>
  /** Whether the study works in this folder, so that logs and results appear in it. */
  readonly isWorkFolder: boolean
}

/** Where a journal is. All paths are absolute. */
export interface Surroundings {
  readonly fs: FileSystem
  readonly journal: string
  readonly workingFolder: string
  readonly ignored: ReadonlyArray<string>
}

const isWithin = (inner: string, path: string): boolean =>
  path === ROOT || inner === path || inner.startsWith(`${path}/`)

/** Whether a path inside a source does not count. */
export const isLeftOut = ({ except, ignored }: Source, inner: string): boolean =>
  except.includes(inner) || ignored.some((path) => isWithin(inner, path))

const relativePath = (from: string, to: string): string => {
  const [above, below] = [segmentsOf(from), segmentsOf(to)]
  let shared = 0
  while (shared < above.length && above[shared] === below[shared]) shared++
  return [...above.slice(shared).map(() => ".."), ...below.slice(shared)].join("/") || ROOT
}

const followLinks = (fs: FileSystem, path: string): Effect.Effect<string> =>
  fs.realPath(path).pipe(Effect.orElse(() => canonicalPath(fs, path)), Effect.orElseSucceed(() => path))

/** Keeps a link at the end of the path, which may lead elsewhere next time. */
const makeAbsolute = (fs: FileSystem, path: string): Effect.Effect<string> =>
  ["", ".", ".."].includes(baseName(path))
    ? followLinks(fs, path)
    : Effect.orElseSucceed(canonicalPath(fs, path), () => path)

/** The surroundings of the journal at `file`, with the paths of the option `ignore`. */
export const survey = Effect.fnUntraced(function*(
  fs: FileSystem,
  file: string,
  ignore: ReadonlyArray<string>
): Effect.fn.Return<Surroundings> {
  const journal = yield* followLinks(fs, file)
  const ignored = yield* Effect.forEach(ignore, (path) => makeAbsolute(fs, withSlashes(fs, path)))
  return { fs, journal, workingFolder: yield* followLinks(fs, "."), ignored: [journal, ...ignored] }
})

const place = Effect.fnUntraced(function*(
  { fs, ignored, journal, workingFolder }: Surroundings,
  record: SourceRecord,
  path: string
): Effect.fn.Return<Source> {
  const real = yield* followLinks(fs, path)
  const holds = (other: string): boolean => staysInside(relativePath(real, other))
  const isIgnored = ignored.some((other) => staysInside(relativePath(other, record.absolute)))
  return {
    ...record,
    path,
    ignored: isIgnored ? [ROOT] : ignored.filter(holds).map((other) => relativePath(real, other)),
    isWorkFolder: baseName(path) === "." || holds(journal) || holds(workingFolder)
  }
})

/** The source for a declared file. A model's own are told apart by their names, and those of runs by their places. */
export const locateSource = Effect.fnUntraced(function*(
  around: Surroundings,
  file: DecisiveFile,
  origin: Source["origin"]
): Effect.fn.Return<Source> {
  const { except = [], role } = file
  const name = withSlashes(around.fs, file.name)
  const path = withSlashes(around.fs, file.path)
  const absolute = yield* makeAbsolute(around.fs, path)
  const relative = relativePath(folderOf(around.journal), absolute)
  // A name that leads out of the model's folder is likely to change when that moves, unlike its last part.
  const shortName = (staysInside(name) ? segmentsOf(name).join("/") : segmentsOf(name).at(-1)) || ROOT
  const key = `${origin} ${origin === "run" ? relative : shortName}`
  return yield* place(around, { key, origin, role, relative, absolute, except }, path)
})

/** Finds a recorded source beside the journal, as after a move of both, or else where it was. */
export const recallSource = Effect.fnUntraced(function*(
  around: Surroundings,
  record: SourceRecord
): Effect.fn.Return<Source | undefined> {
  for (const path of [resolveIn(folderOf(around.journal), record.relative), record.absolute]) {
    if (!(yield* Effect.orElseSucceed(around.fs.exists(path), () => false))) continue
    const absolute = yield* makeAbsolute(around.fs, path)
    return yield* place(around, { ...record, absolute }, absolute)
  }
  return undefined
})

/** Drops the later ones of sources that are the same, and numbers different ones that share a key. */
export const makeDistinct = (sources: ReadonlyArray<Source>): Array<Source> => {
  const placesByKey = new Map<string, Set<string>>()
  return sources.flatMap((source) => {
    const places = placesByKey.get(source.key) ?? new Set()
    if (places.has(source.absolute)) return []
    placesByKey.set(source.key, places.add(source.absolute))
    return places.size === 1 ? source : { ...source, key: `${source.key} #${places.size}` }
  })
}
