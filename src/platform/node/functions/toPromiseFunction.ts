import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as FiberId from "effect/FiberId"
import * as Layer from "effect/Layer"
import * as ManagedRuntime from "effect/ManagedRuntime"
import { InvalidInput } from "../../../core/errors/errors.ts"
import { copyValues, type ModelInput } from "../../../parameters/named.ts"
import { layer as nodeLayer } from "../layer.ts"
import { resultOrThrow } from "./outcome.ts"

/** A model as a plain asynchronous function. */
export interface PromiseFunction<A> {
  /** An abort stops the run, and rejects with the signal's reason after the clean-up. */
  (x: ArrayLike<number>, options: { readonly signal?: AbortSignal | undefined } | undefined): Promise<A>
  /** Other arguments, such as those of `array.map`, are ignored. */
  (x: ArrayLike<number>): Promise<A>
  /** Stops the calls that are running, waits for their clean-up, and releases the layer. */
  readonly dispose: () => Promise<void>
  readonly [Symbol.asyncDispose]: () => Promise<void>
}

const disposed = (): InvalidInput =>
  new InvalidInput({ message: "This function was disposed of. Await its calls before dispose(), or make a new one." })

const signalIn = (options: unknown): AbortSignal | undefined => {
  const signal = (options as { signal?: AbortSignal } | null | undefined)?.signal
  return typeof signal?.addEventListener === "function" ? signal : undefined
}

/**
 * A model as `x => Promise`, which rejects with the model's own error. It runs on this machine. `layer` provides what
 * else the model needs, or another platform; it is built once, at the first call.
 */
export const toPromiseFunction: {
  <A, E>(
    model: ModelInput<A, E, FileSystem | CommandExecutor>,
    options?: { readonly layer?: undefined }
  ): PromiseFunction<A>
  <A, E, Provided, LayerError>(
    model: ModelInput<A, E, NoInfer<Provided> | FileSystem | CommandExecutor>,
    options: { readonly layer: Layer.Layer<Provided, LayerError, FileSystem | CommandExecutor> }
  ): PromiseFunction<A>
} = <A>(
  model: ModelInput<A, unknown, FileSystem | CommandExecutor>,
  { layer }: { readonly layer?: Layer.Layer<never, unknown, FileSystem | CommandExecutor> | undefined } = {}
): PromiseFunction<A> => {
  const runtime = ManagedRuntime.make(Layer.provideMerge(layer ?? Layer.empty, nodeLayer))
  const running = new Map<() => void, Promise<unknown>>()
  let disposal: Promise<void> | undefined

  const call = async (x: ArrayLike<number>, options?: unknown): Promise<A> => {
    const signal = signalIn(options)
    signal?.throwIfAborted()
    if (disposal !== undefined) throw disposed()
    const vector = copyValues(x)
    const fiber = runtime.runFork(Effect.suspend(() => model(vector)))
    const ended = new Promise<Exit.Exit<A, unknown>>((resolve) => fiber.addObserver(resolve))
    const stop = (): void => fiber.unsafeInterruptAsFork(FiberId.none)
    running.set(stop, ended)
    signal?.addEventListener("abort", stop)
    if (signal?.aborted) stop()
    const exit = await ended
    signal?.removeEventListener("abort", stop)
    running.delete(stop)
    if (Exit.isInterrupted(exit)) {
      signal?.throwIfAborted()
      if (disposal !== undefined) throw disposed()
    }
    return resultOrThrow(exit)
  }

  const dispose = (): Promise<void> => {
    for (const stop of running.keys()) stop()
    return disposal ??= Promise.all(running.values()).then(() => runtime.dispose())
  }

  return Object.assign(call, { dispose, [Symbol.asyncDispose]: dispose })
}
