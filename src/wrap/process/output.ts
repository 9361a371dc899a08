import type { Process } from "@effect/platform/CommandExecutor"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type { Scope } from "effect/Scope"
import * as Stream from "effect/Stream"
import { type FileError, fileError } from "../../core/errors/errors.ts"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { fileOf, type Run } from "../run.ts"
import { type DirectOutput, directOutput } from "./directOutput.ts"
import { makeEcho } from "./echo.ts"
import type { Tail } from "./Tail.ts"

type Listener = (chunk: Uint8Array) => void

interface Saver {
  readonly save: (chunk: Uint8Array) => Effect.Effect<void, FileError>
  isBusy: boolean
}

/** Where a program's output goes. */
export interface Outlets {
  readonly onStdout: Listener
  readonly onStderr: Listener
  readonly saver: Saver | undefined
}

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

const saverTo = (run: Run, file: string): Effect.Effect<Saver, FileError, Scope> =>
  Effect.map(Effect.mapError(run.fs.open(file, { flag: "w" }), fileError("write", file)), (handle) => {
    const saver: Saver = {
      isBusy: false,
      save: (chunk) => {
        saver.isBusy = true
        const done = (): void => void (saver.isBusy = false)
        return Effect.mapBoth(handle.writeAll(chunk), { onFailure: fileError("write", file), onSuccess: done })
      }
    }
    return saver
  })

/** To be opened before the program starts, so that a failure here leaves no process to stop. */
export const openOutlets = Effect.fnUntraced(function*(run: Run): Effect.fn.Return<Outlets, FileError, Scope> {
  const { stdoutFile } = run.plan.options
  return {
    onStdout: yield* listener(run, run.stdout, "log"),
    onStderr: yield* listener(run, run.stderr, "error"),
    saver: stdoutFile === undefined ? undefined : yield* saverTo(run, fileOf(run, stdoutFile))
  }
})

/**
 * A child in the background can hold the pipes open for ever. Patience is counted in turns of the event loop, not in
 * time, so that a busy machine does not cut off output that is waiting in a pipe.
 */
const patience = (isOpen: () => boolean, catchUp: Effect.Effect<unknown>, saver?: Saver): Effect.Effect<void> =>
  Effect.gen(function*() {
    for (let idle = 0, ticks = 0; isOpen() && idle < IDLE_TICKS && ticks < MOST_TICKS; ticks++) {
      yield* sleepForReal(TICK_MILLIS)
      yield* catchUp
      if (!saver?.isBusy) idle++
    }
  })

const drainDirectly = (direct: DirectOutput, { onStderr, onStdout }: Outlets): Drain => {
  direct.listen(1, onStdout)
  direct.listen(2, onStderr)
  const isOpen = (): boolean => direct.hasOpenOutput
  return { failure: undefined, rest: Effect.suspend(() => isOpen() ? patience(isOpen, Effect.void) : Effect.void) }
}

const drainStreams = (process: Process, { onStderr, onStdout, saver }: Outlets): Effect.Effect<Drain, never, Scope> => {
  const stdout = Stream.runForEach(
    Stream.mapError(process.stdout, fileError("read", "the standard output")),
    (chunk) => {
      onStdout(chunk)
      return saver === undefined || chunk.length === 0 ? Effect.void : saver.save(chunk)
    }
  )
  const stderr = Effect.ignore(Stream.runForEach(process.stderr, (chunk) => Effect.sync(() => onStderr(chunk))))
  const both = Effect.interruptible(Effect.all([stdout, stderr], { concurrency: 2, discard: true }))
  // Asking makes an executor on another thread take a turn too.
  const catchUp = Effect.exit(Effect.suspend(() => process.isRunning))
  return Effect.map(Effect.forkScoped(both), (fiber) => ({
    failure: Effect.andThen(Fiber.join(fiber), Effect.never),
    rest: Effect.raceFirst(
      Effect.interruptible(Fiber.join(fiber)),
      Effect.interruptible(patience(() => true, catchUp, saver))
    )
  }))
}

/** Reads the program's output as it comes, so that the program never blocks on it. */
export const startDrain = (process: Process, outlets: Outlets): Effect.Effect<Drain, never, Scope> => {
  // Saving needs a Stream's back pressure.
  const direct = outlets.saver === undefined ? directOutput.of(process) : undefined
  return direct === undefined ? drainStreams(process, outlets) : Effect.sync(() => drainDirectly(direct, outlets))
}
