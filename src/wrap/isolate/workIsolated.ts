import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type { Exit } from "effect/Exit"
import type { Scope } from "effect/Scope"
import type { FileError, InvalidInput } from "../../core/errors/errors.ts"
import { baseName, folderOf, resolveIn, withSlashes } from "../../core/files/paths.ts"
import { cluster } from "../cluster.ts"
import { drawPid } from "../files/withPid.ts"
import type { IsolatePlan, Plan } from "../plan.ts"
import { trackOn } from "../process/tracking.ts"
import { displacedUnless, type Workplace } from "../run.ts"
import { drawBlueprint } from "./blueprint.ts"
import { realPathOf } from "./copyTree.ts"
import { furnish } from "./furnish.ts"
import { acquireRunFolder, RUN_FOLDER_PREFIX, wasSwept } from "./runFolder.ts"
import { sweepRunFolders } from "./sweep.ts"

const isKept = ({ keep }: IsolatePlan, exit: Exit<unknown, unknown>): boolean =>
  keep === "always" || keep === "onFailure" && exit._tag === "Failure" && !Cause.isInterruptedOnly(exit.cause)

/** A run in a new folder of its own. Any number of such runs can go at once. */
export const workIsolated = Effect.fnUntraced(function*(
  plan: Plan,
  isolate: IsolatePlan,
  fs: FileSystem,
  executor: CommandExecutor
): Effect.fn.Return<Workplace, FileError | InvalidInput, Scope> {
  const { layout, relocate } = yield* drawBlueprint(fs, plan)
  const cwd = yield* realPathOf(fs, plan.options.cwd || ".")
  const pid = plan.options.pid ? yield* drawPid : undefined
  // Other machines do not see this one's temporary folder.
  const defaultRoot = cluster.of(executor) === undefined ? undefined : cwd
  let isFurnished = false
  const made = Date.now()
  const folder = yield* acquireRunFolder(fs, {
    root: isolate.root === undefined ? defaultRoot : resolveIn(cwd, withSlashes(fs, isolate.root)),
    prefix: RUN_FOLDER_PREFIX,
    isKept: (exit) => isFurnished && isKept(isolate, exit),
    outlivesKill: isolate.keep === "always"
  })
  yield* sweepRunFolders(plan, fs, executor, folderOf(folder))
  yield* furnish({ fs, cwd, folder, pid }, layout)
  isFurnished = true
  return {
    folder,
    pid,
    words: yield* relocate(fs, cwd),
    keptFolder: isolate.keep === "never" ? undefined : folder,
    written: Effect.void,
    confirm: displacedUnless(Effect.negate(wasSwept(fs, folder, made))),
    tracking: trackOn(fs, baseName(folder))
  }
})
