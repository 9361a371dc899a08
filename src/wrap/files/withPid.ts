import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { FileError, InvalidInput } from "../../core/errors/errors.ts"
import { discard, entryExists } from "../../core/files/entries.ts"
import { onClose } from "../../core/files/onClose.ts"
import { OWN_TOKEN } from "../../core/files/owner.ts"
import { resolveIn, withPid } from "../../core/files/paths.ts"
import type { Plan } from "../plan.ts"
import { trackOn } from "../process/tracking.ts"
import type { Workplace } from "../run.ts"
import { withIntactTemplate } from "./inPlace.ts"

const pidsInUse = new Set<number>()

/** From 1 to 2^31 - 1. Not from Effect's `Random`: two studies with one seed would draw the same numbers. */
export const drawPid: Effect.Effect<number, never, Scope> = Effect.uninterruptible(Effect.suspend(() => {
  let pid: number
  do pid = 1 + Math.floor(Math.random() * (2 ** 31 - 1))
  while (pidsInUse.has(pid))
  pidsInUse.add(pid)
  return Effect.as(onClose(() => Effect.sync(() => pidsInUse.delete(pid))), pid)
}))

/** A run in `cwd` under the names `name.<pid>`, which no other file has. */
export const workWithPid: (plan: Plan, fs: FileSystem) => Effect.Effect<Workplace, FileError | InvalidInput, Scope> =
  Effect.fnUntraced(function*(plan: Plan, fs: FileSystem) {
    const { cwd, keepOutputFile, keepParameterFile } = plan.options
    const pid = yield* drawPid
    const filesOf = (names: ReadonlyArray<string>): Array<string> =>
      names.map((name) => withPid(resolveIn(cwd, name), pid))
    const parameters = filesOf(plan.parameterFiles)
    const outputs = filesOf(plan.outputFiles)
    const files = [...parameters, ...outputs]
    for (const file of files) if (yield* entryExists(fs, file)) return yield* workWithPid(plan, fs)

    const kept = [...keepParameterFile ? parameters : [], ...keepOutputFile ? outputs : []]
    for (const file of files) if (!kept.includes(file)) yield* onClose(() => discard(fs, file))
    for (const name of plan.parameterFiles) yield* withIntactTemplate(fs, resolveIn(cwd, name), Effect.void)
    const tracking = trackOn(fs, `${OWN_TOKEN}-pid-${pid}`)
    return {
      folder: cwd,
      pid,
      words: plan.words,
      keptFolder: undefined,
      written: Effect.void,
      confirm: Effect.void,
      tracking
    }
  })
