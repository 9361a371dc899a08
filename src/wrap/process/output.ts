import type { Process } from "@effect/platform/CommandExecutor"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type { Scope } from "effect/Scope"
import * as Stream from "effect/Stream"
import { type FileError, fileError } from "../../core/errors.ts"
import { sleepForReal } from "../../core/wallClock.ts"
import { fileOf, type Run } from "../run.ts"
import { makeEcho } from "./echo.ts"
import type { Tail } from "./Tail.ts"

type Listener = (chunk: Uint8Array) => void

/** A program's output, being read. */
export interface Drain {
  /** Fails as soon as the output cannot be saved, and never succeeds. */
  readonly failure: Effect.Effect<never, FileError> | undefined
  /** Waits for what is left after the program has ended. */
  readonly rest: Effect.Effect<void, FileError>
}

const TICK_MILLIS = 25
const IDLE_TICKS = 10
const MOST_TICKS = 2400

const listener = (run: Run, tail: Tail, level: "log" | "error"): Effect.Effect<Listener, never, Scope> =>
  !run.plan.options.debug ? Effect.succeed((chunk) => tail.add(chunk)) : Effect.consoleWith((console) => {
    const echo = makeEcho((lines) => console.unsafe[level](lines))
    return Effect.as(Effect.addFinalizer(() => Effect.sync(echo.flush)), (chunk) => {
      tail.add(chunk)
      echo.add(chunk)
    })
  })

/**
 * A daemon that left the process group can hold the pipes open for ever. Patience is counted in turns of the event
 * loop, not in time, so that a busy machine does not cut off output that is waiting in a pipe.
 */
const patience = (isSaving: () => boolean): Effect.Effect<void> =>
  Effect.gen(function*() {
    for (let idle = 0, ticks = 0; idle < IDLE_TICKS && ticks < MOST_TICKS; ticks++) {
      yield* sleepForReal(TICK_MILLIS)
      if (!isSaving()) idle++
    }
  })

/** Opens what the output goes to, before the program starts. The result reads it, so that the program never blocks. */
export const prepareDrain = (
  run: Run
): Effect.Effect<(process: Process) => Effect.Effect<Drain, never, Scope>, FileError, Scope> =>
  Effect.gen(function*() {
    const onStdout = yield* listener(run, run.stdout, "log")
    const onStderr = yield* listener(run, run.stderr, "error")
    const { stdoutFile } = run.plan.options
    let saving = false
    let save: (chunk: Uint8Array) => Effect.Effect<void, FileError> = () => Effect.void
    if (stdoutFile !== undefined) {
      const file = fileOf(run, stdoutFile)
      const handle = yield* Effect.mapError(run.fs.open(file, { flag: "w" }), fileError("write", file))
      save = (chunk) => {
        saving = true
        return Effect.mapBoth(handle.writeAll(chunk), {
          onFailure: fileError("write", file),
          onSuccess: () => void (saving = false)
        })
      }
    }
    return (process) => {
      const stdout = Stream.runForEach(process.stdout, (chunk) => {
        onStdout(chunk)
        return chunk.length === 0 ? Effect.void : save(chunk)
      }).pipe(Effect.mapError((error) => error._tag === "FileError" ? error : fileError("read", "stdout")(error)))
      const stderr = Effect.ignore(Stream.runForEach(process.stderr, (chunk) => Effect.sync(() => onStderr(chunk))))
      const both = Effect.interruptible(Effect.all([stdout, stderr], { concurrency: 2, discard: true }))
      return Effect.map(Effect.forkScoped(both), (fiber) => ({
        failure: Effect.andThen(Fiber.join(fiber), Effect.never),
        rest: Effect.raceFirst(Effect.interruptible(Fiber.join(fiber)), Effect.interruptible(patience(() => saving)))
      }))
    }
  })
