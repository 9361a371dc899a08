// The files that decide a model's results. A model declares them, and a journal notices when they change.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type { FileNames } from "../files/types.ts"
import { listParts } from "./identity.ts"
import { inModelFolder } from "./ModelFolder.ts"

/**
 * What runs do with a file:
 * - `input`: they only read or execute it.
 * - `copied`: they get a copy of it.
 * - `template`: it is a parameter file, which a run in place sets aside and fills.
 * - `exposed`: the program is given it, and may read it or write to it.
 */
export type FileRole = "input" | "copied" | "template" | "exposed"

/** A file or folder, which need not exist. */
export interface DecisiveFile {
  /** As the user spelled it. */
  readonly name: string
  /** Where it is, for `FileSystem`. */
  readonly path: string
  readonly role: FileRole
  /** The paths inside a folder that do not count, relative to it. */
  readonly except?: ReadonlyArray<string>
}

/** Lists the files of a model, a writer or a reader. */
export type Declaration = Effect.Effect<ReadonlyArray<DecisiveFile>, never, FileSystem>

const declarations = new WeakMap<object, Declaration>()

/** Notes all files of `owner`. They also count for whatever has `owner` in the description of its identity. */
export const declareFiles = <Owner extends object>(owner: Owner, declaration: Declaration): Owner => {
  declarations.set(owner, declaration)
  return owner
}

const listNames = (names: FileNames | undefined): ReadonlyArray<string> =>
  [names].flat().filter((name) => typeof name === "string")

/** Notes the files that a writer or a reader reads in its wrapper's `cwd`. */
export const declareInputs = <Owner extends object>(owner: Owner, names: FileNames | undefined): Owner => {
  const locate = (name: string): Effect.Effect<DecisiveFile> =>
    Effect.map(inModelFolder(name), (path) => ({ name, path, role: "input" }))
  return declareFiles(owner, Effect.forEach(listNames(names), locate))
}

/** Wrappers lie near the top of a description, and a user's data below them may have any size. */
const MOST_OBJECTS_SEARCHED = 10_000

/** The files of `root`, or else those of all that it is made of. */
export const findFiles = (root: object): Declaration => {
  const found: Array<Declaration> = []
  const objects = new Set([root])
  for (const value of objects) {
    const declaration = declarations.get(value)
    if (declaration !== undefined) found.push(declaration)
    else if (objects.size < MOST_OBJECTS_SEARCHED) { for (const part of listParts(value)) objects.add(part) }
  }
  return Effect.map(Effect.all(found), (lists) => lists.flat())
}

/** Hears of files that a run is about to use. */
export type FileListener = (declaration: Declaration) => Effect.Effect<void>

/** The journals around a run. They cannot see into a plain function, so what it calls has to speak up. */
export class FileListeners extends Context.Reference<FileListeners>()("effect-partialwrap/FileListeners", {
  defaultValue: (): ReadonlyArray<FileListener> => []
}) {}

/** Tells the journals around this run of files, before it uses them. */
export const announceFiles = (declaration: Declaration): Effect.Effect<void> =>
  Effect.flatMap(
    FileListeners,
    (listeners) =>
      listeners.length === 0
        ? Effect.void
        : Effect.forEach(listeners, (listen) => listen(declaration), { discard: true })
  )

/** `announceFiles` for the paths that a function reads, since a user's own writer or reader may call it. */
export const announceInputs = (paths: ReadonlyArray<string>): Effect.Effect<void> =>
  announceFiles(Effect.sync(() => listNames(paths).map((path) => ({ name: path, path, role: "input" }))))

const overwriters = new WeakSet<object>()

/** Notes a writer that makes its files anew, so that what lay there before decides nothing. */
export const markOverwriting = <Writer extends object>(writer: Writer): Writer => {
  overwriters.add(writer)
  return writer
}

/** Whether a writer is known to make its files anew. */
export const isOverwriting = (writer: object): boolean => overwriters.has(writer)

/** Notes the templates from which a writer makes its files, if it has any. */
export const declareTemplates = <Writer extends object>(writer: Writer, names: FileNames | undefined): Writer =>
  names === undefined ? writer : markOverwriting(declareInputs(writer, names))
