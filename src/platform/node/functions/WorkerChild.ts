import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import type { ProcessTree } from "../windows/processTree.ts"
import type { BlockingLoop } from "./BlockingLoop.ts"
import type { Connect } from "./processWorker.ts"
import type { Order, OutputName, Report } from "./workerSource.ts"

/** What the worker has told of one process so far. */
export class WorkerChild {
  pid: number | undefined
  /** On Windows, the worker waits for this to become 1. */
  gate: Int32Array | undefined
  /** On Windows, the process with its descendants. */
  tree: ProcessTree | undefined
  failure: Error | undefined
  exit: { readonly code: number | null; readonly signal: string | null } | undefined
  readonly send: (order: Order) => void

  private readonly loop: BlockingLoop
  private readonly waiters = new Set<() => void>()
  private readonly chunks: Record<OutputName, Array<Uint8Array>> = { stdout: [], stderr: [] }
  private readonly closed = { stdout: false, stderr: false }
  private readonly writes: Array<string | undefined> = []
  private looksAsked = 0
  private looksTaken = 0
  private isReleased = false

  constructor(loop: BlockingLoop, connect: Connect) {
    this.loop = loop
    this.send = connect((report) => this.note(report))
  }

  until(condition: () => unknown): Effect.Effect<void> {
    const isMet = (): boolean => Boolean(condition()) || this.isReleased
    return this.loop.waitFor((wake) => {
      const check = (): void => {
        if (isMet()) wake()
      }
      this.waiters.add(check)
      return () => this.waiters.delete(check)
    }, isMet)
  }

  output(name: OutputName): Stream.Stream<Uint8Array> {
    const chunks = this.chunks[name]
    const take = Effect.suspend(() => {
      if (chunks.length === 0) return Effect.fail(Option.none())
      this.send({ type: "more", name })
      return Effect.succeed(Chunk.unsafeFromArray(chunks.splice(0)))
    })
    return Stream.repeatEffectChunkOption(
      Effect.zipRight(this.until(() => chunks.length > 0 || this.closed[name]), take)
    )
  }

  /** Gives the reason if the write failed. */
  write(bytes: Uint8Array): Effect.Effect<string | undefined> {
    return Effect.sync(() => this.send({ type: "write", bytes: new Uint8Array(bytes).buffer })).pipe(
      Effect.zipRight(this.until(() => this.writes.length > 0 || this.failure)),
      Effect.map(() => this.writes.shift() ?? this.failure?.message)
    )
  }

  /** Returns once the worker has told all that had happened by now. */
  readonly catchUp: Effect.Effect<void> = Effect.suspend(() => {
    const look = ++this.looksAsked
    this.send({ type: "look" })
    return this.until(() => this.looksTaken >= look)
  })

  release(): void {
    this.isReleased = true
    this.tree?.release()
    this.send({ type: "release" })
    this.wakeAll()
  }

  private note(report: Report): void {
    if (report.type === "started") Object.assign(this, { pid: report.pid, gate: report.gate })
    else if (report.type === "failed") this.failure = Object.assign(new Error(report.error.message), report.error)
    else if (report.type === "output") this.chunks[report.name].push(new Uint8Array(report.bytes))
    else if (report.type === "closed") this.closed[report.name] = true
    else if (report.type === "written") this.writes.push(report.error)
    else if (report.type === "looked") this.looksTaken++
    else this.exit = report
    this.wakeAll()
  }

  private wakeAll(): void {
    for (const wake of [...this.waiters]) wake()
  }
}
