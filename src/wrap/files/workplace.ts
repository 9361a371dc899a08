import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { FileError, InvalidInput } from "../../core/errors/errors.ts"
import { isWindows } from "../../core/hooks/windows.ts"
import { workIsolated } from "../isolate/workIsolated.ts"
import type { Plan } from "../plan.ts"
import type { Displaced, Workplace } from "../run.ts"
import { checkWindowsNames } from "../windows/fileNames.ts"
import { workInPlace } from "./inPlace.ts"
import { workWithPid } from "./withPid.ts"

/** A place where the run's files are its own and no output is old. Closing the scope cleans it up. */
export const prepareWorkplace = (
  plan: Plan,
  fs: FileSystem,
  executor: CommandExecutor,
  isRepeat: boolean
): Effect.Effect<Workplace, FileError | InvalidInput | Displaced, Scope> => {
  const checked = isWindows(fs) ? checkWindowsNames(fs, plan) : undefined
  if (checked?._tag === "Left") return Effect.fail(checked.left)
  if (plan.isolate !== undefined) return workIsolated(plan, plan.isolate, fs, executor)
  return plan.options.pid ? workWithPid(plan, fs) : workInPlace(plan, fs, executor, isRepeat)
}
