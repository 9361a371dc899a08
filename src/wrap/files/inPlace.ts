import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { FileError, InvalidInput } from "../../core/errors/errors.ts"
import { canonicalPath, copyWritable, discard, entryExists, exists, warnOnFailure } from "../../core/files/entries.ts"
import { lockFiles } from "../../core/files/lock.ts"
import type { Restore } from "../../core/files/lockFile.ts"
import { onClose } from "../../core/files/onClose.ts"
import { resolveIn } from "../../core/files/paths.ts"
import { shortcuts } from "../../core/hooks/shortcuts.ts"
import type { Plan } from "../plan.ts"
import type { Workplace } from "../run.ts"
import { backupOf, dropBackup, putBack, recover, setAside, stamp } from "./backup.ts"

const giveBack = (fs: FileSystem, file: string, existed: boolean, keep: boolean): Effect.Effect<void> => {
  if (!existed) return keep ? Effect.void : discard(fs, file)
  const replaced = keep ? exists(fs, file) : Effect.succeed(false)
  return warnOnFailure(Effect.flatMap(replaced, (yes) => yes ? dropBackup(fs, file) : putBack(fs, file)))
}

const borrowFiles = Effect.fnUntraced(
  function*(
    plan: Plan,
    fs: FileSystem,
    restore: Restore
  ): Effect.fn.Return<Workplace, FileError | InvalidInput, Scope> {
    const { cwd, keepOutputFile = false, keepParameterFile = false } = plan.options
    const parameters = new Set<string>()
    const outputs = new Set<string>()
    for (const name of plan.parameterFiles) parameters.add(yield* canonicalPath(fs, resolveIn(cwd, name)))
    for (const name of plan.outputFiles) outputs.add(yield* canonicalPath(fs, resolveIn(cwd, name)))
    const files = new Set([...parameters, ...outputs])
    yield* lockFiles(fs, files, restore)

    let isWritten = false
    const templates: Array<string> = []
    const { isAbsent } = shortcuts.of(fs)
    for (const file of files) {
      const kept = parameters.has(file) && keepParameterFile || outputs.has(file) && keepOutputFile
      if (!isAbsent(backupOf(file))) yield* recover(fs, file)
      const existed = !isAbsent(file) && (yield* setAside(fs, file))
      yield* onClose(() => giveBack(fs, file, existed, kept && isWritten))
      if (!existed || !parameters.has(file) || !(yield* exists(fs, backupOf(file)))) continue
      yield* copyWritable(fs, backupOf(file), file)
      if (!outputs.has(file)) templates.push(file)
    }
    const written = Effect.suspend(() => {
      isWritten = true
      return templates.length === 0
        ? Effect.void
        : Effect.uninterruptible(Effect.forEach(templates, (file) => stamp(fs, file)))
    })
    return { folder: cwd, pid: undefined, words: plan.words, keptFolder: undefined, written }
  }
)

/** A run in `cwd` itself, under the plain file names. Such runs take turns. */
export const workInPlace = (plan: Plan, fs: FileSystem): Effect.Effect<Workplace, FileError | InvalidInput, Scope> =>
  Effect.uninterruptibleMask((restore) => borrowFiles(plan, fs, restore))

/** For runs that only read a template: runs `use` on the template, not on what a run in place has written over it. */
export const withIntactTemplate = <A, E>(
  fs: FileSystem,
  file: string,
  use: Effect.Effect<A, E>
): Effect.Effect<A, E | FileError | InvalidInput> => {
  const underLock = (): Effect.Effect<A, E | FileError | InvalidInput> =>
    Effect.scoped(Effect.uninterruptibleMask((restore) =>
      Effect.gen(function*() {
        yield* lockFiles(fs, [yield* canonicalPath(fs, file)], restore)
        yield* recover(fs, file)
        return yield* restore(use)
      })
    ))
  const inUse = entryExists(fs, backupOf(file))
  const unlessInUse = (go: Effect.Effect<A, E | FileError | InvalidInput>): typeof go =>
    Effect.flatMap(inUse, (yes) => yes ? underLock() : go)
  // Asked again afterwards, since a run in place may have begun meanwhile.
  return unlessInUse(Effect.flatMap(Effect.exit(use), unlessInUse))
}
