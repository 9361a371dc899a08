import * as Effect from "effect/Effect"
import type { RuntimeFiber } from "effect/Fiber"
import process from "node:process"
import { isMainThread, Worker } from "node:worker_threads"
import { type Guard, impatience, runGuard } from "../../../wrap/runGuard.ts"
import { ECHO_MILLIS, ENDING_SIGNALS, HANG_MILLIS, HANG_NOTICE, LINGER_MILLIS } from "../signals.ts"
import type { BlockingLoop } from "./BlockingLoop.ts"
import { SIGNAL_WORKER_SOURCE, SLOT, STATE } from "./signalWorkerSource.ts"

const LOOK_MILLIS = 20
/** Runs go on unguarded if the worker takes longer than this to answer. */
const ANSWER_MILLIS = 5000
/** As a shell reports a death by a signal. */
const SIGNAL_EXIT_BASE = 128

/** What `signals.ts` does, for runs on a `BlockingLoop`. The blocked thread hears no signal, so a worker listens. */
class SignalWatch {
  readonly haste = Effect.unsafeMakeLatch()

  private readonly shared = new Int32Array(new SharedArrayBuffer(4 * Object.keys(SLOT).length))
  private readonly runs = new Set<{ readonly fiber: RuntimeFiber<unknown, unknown> }>()
  private worker: Worker | undefined
  private isAvailable = true
  private hasInterrupted = false
  private stopLooking: (() => void) | undefined

  constructor(private readonly loop: BlockingLoop) {}

  readonly guard: Guard = (run) =>
    Effect.uninterruptibleMask((restore) =>
      Effect.withFiberRuntime((fiber) => {
        if (this.isSignalled) return Effect.never
        if (this.runs.size === 0) this.begin()
        const entry = { fiber }
        this.runs.add(entry)
        return Effect.flatMap(Effect.exit(restore(run)), (exit) => {
          this.runs.delete(entry)
          if (this.runs.size === 0) this.finish()
          return this.isSignalled ? Effect.never : exit
        })
      })
    )

  private get isSignalled(): boolean {
    return Atomics.load(this.shared, SLOT.state) === STATE.signalled
  }

  private change(from: number, to: number): boolean {
    return Atomics.compareExchange(this.shared, SLOT.state, from, to) === from
  }

  private begin(): void {
    if (!this.isAvailable) return
    this.stopLooking = this.loop.every(LOOK_MILLIS, () => this.look())
    if (this.change(STATE.idle, STATE.running)) return
    this.change(STATE.deaf, STATE.running)
    const answers = Atomics.load(this.shared, SLOT.answers)
    try {
      this.worker ??= this.startWorker()
      // A program that listens itself decides what the signal means, once the call has returned.
      this.worker.postMessage(ENDING_SIGNALS.filter((signal) => process.listenerCount(signal) === 0))
      this.isAvailable = Atomics.wait(this.shared, SLOT.answers, answers, ANSWER_MILLIS) !== "timed-out"
    } catch {
      this.isAvailable = false
    }
  }

  private look(): void {
    if (!this.isSignalled) return
    if (Atomics.load(this.shared, SLOT.isRepeated) === 1) this.haste.unsafeOpen()
    // Only once, since each interruption of a fiber makes the next one slower.
    if (this.hasInterrupted) return
    this.hasInterrupted = true
    for (const { fiber } of [...this.runs]) fiber.unsafeInterruptAsFork(fiber.id())
  }

  private finish(): void {
    this.stopLooking?.()
    if (this.change(STATE.running, STATE.idle) || !this.isSignalled) return
    this.worker?.postMessage("end")
    Atomics.wait(this.shared, SLOT.state, STATE.signalled, ANSWER_MILLIS)
    // The first process of a container is not ended by its own signal.
    process.exit(SIGNAL_EXIT_BASE + Atomics.load(this.shared, SLOT.signal))
  }

  private startWorker(): Worker {
    const workerData = {
      shared: this.shared,
      echoMillis: ECHO_MILLIS,
      hangMillis: HANG_MILLIS,
      hangNotice: HANG_NOTICE,
      lingerMillis: LINGER_MILLIS
    }
    const worker = new Worker(SIGNAL_WORKER_SOURCE, { eval: true, execArgv: [], workerData })
    worker.on("error", () => this.isAvailable = false).unref()
    return worker
  }
}

/** The `Platform` of runs on `loop`. Signals are the main thread's business. */
export const makeBlockingPlatform = (loop: BlockingLoop): object => {
  if (!isMainThread) return {}
  const watch = new SignalWatch(loop)
  return impatience.offer(runGuard.offer({}, watch.guard), watch.haste.await)
}
