// Which files of a folder are inputs of a model.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { statIfThere } from "../../../core/files/entries.ts"
import { openFile, readAt } from "../../../core/files/handles.ts"
import { baseName, resolveIn } from "../../../core/files/paths.ts"
import { childPath, MOST_LEVELS } from "../../../wrap/isolate/layout.ts"
import { isLeftOut, ROOT, type Source } from "./Source.ts"

/** The most files and folders that are looked at in one folder and below it. */
export const MOST_ENTRIES = 20_000

/** Our run folders, locks and backups, and what editors, file managers and NFS leave behind. */
const LITTER =
  /^partialwrap-run-|^\..*\.partialwrap-|~$|^\..*\.sw.$|^#.*#$|^(\.#|\._|~\$|\.~lock|\.nfs)|^(\.DS_Store|Thumbs\.db)$/
const TOOL_FOLDER = /^(\..*|node_modules|__pycache__)$/
const OF_THE_STUDY = /\.log$|^(nohup|slurm-[\d_]+)\.out$|^package(-lock)?\.json$/i
const SCRIPT_OR_JOURNAL = /\.([cm]?[jt]s|jsonl)$/i
/** A journal's header has this, and so has the script of a study among its imports. */
const OUR_NAME = /["':]effect-partialwrap/
const HEAD_BYTES = 2 ** 14

/** The files below a folder, relative to it. */
export interface Listing {
  readonly names: ReadonlyArray<string>
  /** Whether a limit cut it short. */
  readonly isPartial: boolean
}

/** Follows links, and goes level by level, so that a limit leaves out the deepest files. */
export const listFolder = Effect.fnUntraced(function*(fs: FileSystem, source: Source): Effect.fn.Return<Listing> {
  const names: Array<string> = []
  const folders = [{ inner: ROOT, above: [] as ReadonlyArray<string> }]
  for (const { above, inner } of folders) {
    const folder = resolveIn(source.path, inner)
    const real = yield* Effect.orElseSucceed(fs.realPath(folder), () => folder)
    if (above.includes(real)) continue
    if (above.length > MOST_LEVELS) return { names, isPartial: true }

    const entries = yield* Effect.orElseSucceed(fs.readDirectory(folder), () => [])
    for (const name of entries.sort()) {
      const child = childPath(inner, name)
      if (LITTER.test(name) || isLeftOut(source, child)) continue
      if (names.length + folders.length > MOST_ENTRIES) return { names, isPartial: true }
      const type = (yield* statIfThere(fs, resolveIn(source.path, child)))?.type
      if (type === "File") names.push(child)
      if (type === "Directory" && !TOOL_FOLDER.test(name)) folders.push({ inner: child, above: [...above, real] })
    }
  }
  return { names, isPartial: false }
})

const mentionsUs = (fs: FileSystem, path: string): Effect.Effect<boolean> =>
  Effect.gen(function*() {
    const { handle, size } = yield* openFile(path)
    const head = new Uint8Array(Math.min(size, HEAD_BYTES))
    yield* readAt(handle, path, 0, head)
    return OUR_NAME.test(new TextDecoder().decode(head))
  }).pipe(Effect.scoped, Effect.provideService(FileSystem, fs), Effect.orElseSucceed(() => false))

/**
 * Whether a file that was found in a folder belongs to the study and not to the model: a journal or the study's script,
 * and where the study works also a log. An empty file there is most likely where its output has just been sent.
 */
export const belongsToStudy = (
  fs: FileSystem,
  path: string,
  size: number,
  isInWorkFolder: boolean
): Effect.Effect<boolean> => {
  if (isInWorkFolder && (size === 0 || OF_THE_STUDY.test(baseName(path)))) return Effect.succeed(true)
  return SCRIPT_OR_JOURNAL.test(path) ? mentionsUs(fs, path) : Effect.succeed(false)
}
