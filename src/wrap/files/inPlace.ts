import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { FileError, InvalidInput } from "../../core/errors.ts"
import { resolveIn } from "../../core/paths.ts"
import type { Plan } from "../plan.ts"
import type { Workplace } from "../run.ts"
import { backupOf, dropBackup, putBack, recover, setAside, stamp } from "./backup.ts"
import { canonicalPath, copyWritable, exists, removeEntry, warnOnFailure } from "./entries.ts"
import { lockFiles } from "./lock.ts"

/** Clears the way for one file. When the scope closes, all is as before, unless this run's file is to be kept. */
const borrow = (
  fs: FileSystem,
  file: string,
  keep: () => boolean
): Effect.Effect<boolean, FileError | InvalidInput, Scope> =>
  Effect.acquireRelease(Effect.zipRight(recover(fs, file), setAside(fs, file)), (existed) => {
    if (!existed) return keep() ? Effect.void : warnOnFailure(removeEntry(fs, file))
    const replaced = keep() ? exists(fs, file) : Effect.succeed(false)
    return warnOnFailure(Effect.flatMap(replaced, (yes) => yes ? dropBackup(fs, file) : putBack(fs, file)))
  })

/** A run in `cwd` itself, under the plain file names. Such runs take turns. */
export const workInPlace = (plan: Plan, fs: FileSystem): Effect.Effect<Workplace, FileError | InvalidInput, Scope> =>
  Effect.gen(function*() {
    const { cwd, keepOutputFile = false, keepParameterFile = false } = plan.options
    const parameters = new Set<string>()
    const outputs = new Set<string>()
    for (const name of plan.parameterFiles) parameters.add(yield* canonicalPath(fs, resolveIn(cwd, name)))
    for (const name of plan.outputFiles) outputs.add(yield* canonicalPath(fs, resolveIn(cwd, name)))
    const files = new Set([...parameters, ...outputs])
    yield* lockFiles(fs, files)

    let isWritten = false
    const templates: Array<string> = []
    for (const file of files) {
      const kept = parameters.has(file) && keepParameterFile || outputs.has(file) && keepOutputFile
      const existed = yield* borrow(fs, file, () => kept && isWritten)
      if (!existed || !parameters.has(file) || !(yield* exists(fs, backupOf(file)))) continue
      yield* Effect.uninterruptible(copyWritable(fs, backupOf(file), file))
      if (!outputs.has(file)) templates.push(file)
    }
    const written = Effect.suspend(() => {
      isWritten = true
      return Effect.uninterruptible(Effect.forEach(templates, (file) => stamp(fs, file), { discard: true }))
    })
    return { folder: cwd, pid: undefined, words: plan.words, keptFolder: undefined, written }
  })

/** For runs that only read a template: runs `use` on the template, not on what a run in place has written over it. */
export const withIntactTemplate = <A, E>(
  fs: FileSystem,
  file: string,
  use: Effect.Effect<A, E>
): Effect.Effect<A, E | FileError | InvalidInput> =>
  Effect.flatMap(exists(fs, backupOf(file)), (inUse) =>
    !inUse ? use : Effect.scoped(Effect.gen(function*() {
      yield* lockFiles(fs, [yield* canonicalPath(fs, file)])
      yield* Effect.uninterruptible(recover(fs, file))
      return yield* use
    })))
