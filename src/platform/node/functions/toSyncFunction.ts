import { CommandExecutor } from "@effect/platform/CommandExecutor"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as FiberId from "effect/FiberId"
import * as Runtime from "effect/Runtime"
import { InvalidInput } from "../../../core/errors/errors.ts"
import { Platform } from "../../../core/hooks/Hook.ts"
import { realTimers } from "../../../core/hooks/wallClock.ts"
import { copyValues, type ModelInput } from "../../../parameters/named.ts"
import { makeBlockingExecutor } from "./blockingExecutor.ts"
import { makeBlockingFileSystem } from "./blockingFileSystem.ts"
import { BlockingLoop } from "./BlockingLoop.ts"
import { makeBlockingPlatform } from "./blockingSignals.ts"
import { resultOrThrow } from "./outcome.ts"

type RunBlocking = <A>(effect: Effect.Effect<A, unknown, FileSystem | CommandExecutor>) => A

const NEEDS_EVENT_LOOP = "A function from toSyncFunction cannot wait for a Promise, or for an asynchronous run on the "
  + "same files. Let the writer, the reader and onError return a value or an Effect, or use toPromiseFunction."

const makeRunner = (): RunBlocking => {
  const loop = new BlockingLoop()
  const scheduler = realTimers.offer(loop.scheduler, loop)
  const fs = makeBlockingFileSystem()
  const clock: Clock.Clock = Object.assign(Clock.make(), { sleep: loop.sleep })
  const runtime = Runtime.defaultRuntime.pipe(
    Runtime.provideService(Platform, makeBlockingPlatform(loop)),
    Runtime.provideService(FileSystem, fs),
    Runtime.provideService(CommandExecutor, makeBlockingExecutor(loop, fs))
  )
  return (effect) => {
    const fiber = Runtime.runFork(runtime, Effect.withClock(effect, clock), { scheduler })
    const isDone = (): boolean => fiber.unsafePoll() !== null
    loop.runUntil(isDone)
    const exit = fiber.unsafePoll()
    if (exit !== null) return resultOrThrow(exit)
    // A writer's Promise holds the clean-up back until it settles, or its late write would spoil the template.
    fiber.unsafeInterruptAsFork(FiberId.none)
    loop.runUntil(isDone)
    throw new InvalidInput({ message: NEEDS_EVENT_LOOP })
  }
}

let runBlocking: RunBlocking | undefined

/**
 * A model as a plain `x => result` that throws the model's own error. It blocks this thread until the run has ended
 * and is cleaned up, so the model cannot wait for a Promise.
 */
export const toSyncFunction =
  <A, E>(model: ModelInput<A, E, FileSystem | CommandExecutor>): (x: ArrayLike<number>) => A => (x) =>
    (runBlocking ??= makeRunner())(Effect.suspend(() => model(copyValues(x))))
