import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Scheduler from "effect/Scheduler"
import type { RealTimers } from "../../../core/hooks/wallClock.ts"

interface Timer {
  due: number
  readonly task: () => void
  readonly interval?: number
}

const BACKGROUND_MILLIS = 10

/** An event loop that runs inside one synchronous call, and sleeps in `Atomics.wait`. */
export class BlockingLoop implements RealTimers {
  /** Another thread adds 1 to this and notifies it when there is something for `poll`. */
  readonly bell = new Int32Array(new SharedArrayBuffer(4))
  /** Takes one event from the other thread, and says whether there was one. */
  poll: () => boolean = () => false

  private readonly tasks: Array<() => void> = []
  private readonly timers = new Set<Timer>()
  private waiting = 0
  private depth = 0
  private background: ReturnType<typeof setTimeout> | undefined

  readonly scheduler: Scheduler.Scheduler = Scheduler.make((task) => {
    this.tasks.push(task)
    if (this.depth === 0) this.continueInBackground()
  })

  /** Waits for an event that this loop will see. `listen` returns how to stop listening. */
  waitFor(listen: (wake: () => void) => () => void, hasHappened?: () => boolean): Effect.Effect<void> {
    return Effect.async((resume) => {
      if (hasHappened?.()) return resume(Effect.void)
      let isOver = false
      const end = (): void => {
        if (isOver) return
        isOver = true
        this.waiting--
        forget()
      }
      const forget = listen(() => {
        end()
        resume(Effect.void)
      })
      this.waiting++
      return Effect.sync(end)
    })
  }

  readonly sleep = (duration: Duration.Duration): Effect.Effect<void> =>
    this.waitFor((task) => this.addTimer({ due: performance.now() + Duration.toMillis(duration), task }))

  readonly every = (interval: number, task: () => void): () => void =>
    this.addTimer({ due: performance.now() + interval, task, interval })

  /** Runs until `isDone`, or until nothing is left that this loop could wake. */
  runUntil(isDone: () => boolean): void {
    this.depth++
    try {
      while (!isDone()) {
        const rings = Atomics.load(this.bell, 0)
        if (this.turn()) continue
        if (this.waiting === 0) return
        let due = Infinity
        for (const timer of this.timers) due = Math.min(due, timer.due)
        Atomics.wait(this.bell, 0, rings, Math.max(0, due - performance.now()))
      }
    } finally {
      if (--this.depth === 0) this.continueInBackground()
    }
  }

  private addTimer(timer: Timer): () => void {
    this.timers.add(timer)
    return () => this.timers.delete(timer)
  }

  /** Whether anything happened. */
  private turn(): boolean {
    let happened = this.poll() || this.tasks.length > 0
    // One at a time, because a task may itself call a synchronous function.
    for (let left = this.tasks.length; left > 0; left--) this.tasks.shift()?.()
    const now = performance.now()
    for (const timer of this.timers) {
      if (timer.due > now) continue
      timer.due = now + (timer.interval ?? Infinity)
      timer.task()
      happened = true
    }
    return happened
  }

  /** A fiber that outlives its call goes on from the host's loop, so that it can still clean up. */
  private continueInBackground(): void {
    if (this.tasks.length === 0 && this.waiting === 0) return
    clearTimeout(this.background)
    const hasWork = this.tasks.length > 0
    this.background = setTimeout(() => {
      this.turn()
      this.continueInBackground()
    }, hasWork ? 0 : BACKGROUND_MILLIS)
    if (!hasWork) this.background.unref?.()
  }
}
