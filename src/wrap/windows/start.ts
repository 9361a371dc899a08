import type { CommandExecutor, Process } from "@effect/platform/CommandExecutor"
import { BadArgument, type PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { type Hook, makeHook } from "../../core/hooks/Hook.ts"
import type { UntypedOptions } from "../plan.ts"
import type { Run } from "../run.ts"
import { isBatchFile, writeBatchLine } from "./batchFile.ts"
import { isSearchPath, readSearchPath } from "./programs.ts"

/** Offered by an executor whose `kill` may be called at any time. The stock one hands the bare id to `taskkill`. */
export const killsSafely: Hook<CommandExecutor, boolean> = makeHook("killsSafely", {
  fallback: false,
  isInherited: true
})

/** Windows soon gives the id of a process that has ended to another one. */
const killOnlyWhileRunning = (process: Process): Process => {
  const hasEnded = (): PlatformError => new BadArgument({ module: "Command", method: "kill", description: "has ended" })
  const kill: Process["kill"] = (signal) =>
    Effect.flatMap(process.isRunning, (isRunning) => isRunning ? process.kill(signal) : Effect.failSync(hasEnded))
  return Object.create(process, { kill: { value: kill } })
}

const withOptions = (run: Run, options: Partial<UntypedOptions>): Run => ({
  ...run,
  plan: { ...run.plan, options: { ...run.plan.options, ...options } }
})

/**
 * Windows looks for a program in the current folder and then on PATH. With `cwd` first on PATH, an isolated run finds
 * what a run in place finds, also from within a batch file.
 */
const addCwdToPath = (run: Run): Effect.Effect<Run, PlatformError> => {
  const { cwd, env } = run.plan.options
  return Effect.map(run.fs.realPath(cwd || "."), (real) => {
    const first = real.includes(";") ? `"${real}"` : real
    const others = Object.entries(env ?? {}).filter(([name]) => !isSearchPath(name))
    return withOptions(run, { env: { ...Object.fromEntries(others), PATH: `${first};${readSearchPath(run.fs, env)}` } })
  })
}

const throughCmd = (run: Run): Effect.Effect<Run, PlatformError> =>
  Effect.map(writeBatchLine(run), (line) => withOptions({ ...run, words: [line], pid: undefined }, { shell: true }))

/** Calls `start` with the run as it must read on Windows. */
export const startOnWindows = Effect.fnUntraced(function*(
  run: Run,
  start: (run: Run) => Effect.Effect<Process, PlatformError, Scope>
): Effect.fn.Return<Process, PlatformError, Scope> {
  const { isolate, options } = run.plan
  let adapted = isolate === undefined ? run : yield* addCwdToPath(run)
  if (!options.shell && isBatchFile(run.words[0])) adapted = yield* throughCmd(adapted)
  const process = yield* start(adapted)
  return killsSafely.of(run.executor) ? process : killOnlyWhileRunning(process)
})
