import { FileSystem } from "@effect/platform/FileSystem"
import { withJournal } from "effect-partialwrap"
import { type Best, minimize, type MinimizeMethod, rmse } from "effect-partialwrap/calibration"
import { layer } from "effect-partialwrap/memory"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { catchment, inputFiles, observed, parameters, simulate } from "./calibrateModel.ts"

/** A search as it stands. */
export interface Snapshot {
  /** Of each run so far, NaN if it failed. */
  readonly scores: ReadonlyArray<number>
  readonly best: (Best & { readonly series: ReadonlyArray<number> }) | undefined
}

interface Search {
  readonly method: MinimizeMethod
  readonly millisPerRun: number
  /** The text of an earlier search's journal, to resume from. */
  readonly journal: string
  /** Called at the end, also after a failure or an interruption. */
  readonly keepJournal: (text: string) => void
  readonly show: (snapshot: Snapshot) => Promise<unknown>
}

const FILE = "runs.jsonl"
const MAX_RUNS = 300
const MILLIS_BETWEEN_FRAMES = 100

const cost = (x: ArrayLike<number>) => Effect.map(simulate(x), (series) => rmse(series, observed))

/** Calibrates the catchment on a machine in memory, and shows the search as it goes. */
export const calibrate = ({ journal, keepJournal, method, millisPerRun, show }: Search) =>
  Effect.gen(function*() {
    const fs = yield* FileSystem
    const scores: Array<number> = []
    let best: Best | undefined
    let fitted: Snapshot["best"]
    let nextFrame = 0

    const frame = Effect.gen(function*() {
      // The journal keeps only scores, so the best series takes a run of its own.
      if (best !== undefined && best.runs !== fitted?.runs) fitted = { ...best, series: yield* simulate(best.x) }
      const started = performance.now()
      yield* Effect.promise(() => show({ scores: [...scores], best: fitted }))
      // Nothing on the memory layer has to wait, so only a timer lets the browser paint and take clicks.
      yield* Effect.sleep(1)
      // On a slow machine, most of the time still goes to the search.
      const now = performance.now()
      nextFrame = now + Math.max(MILLIS_BETWEEN_FRAMES, 2 * (now - started))
    })

    yield* Effect.addFinalizer(() =>
      Effect.orDie(Effect.zipRight(Effect.map(fs.readFileString(FILE), keepJournal), frame))
    )
    const journaled = yield* withJournal(cost, { file: FILE, identity: "synthetic catchment 1", replayFailures: true })

    const watched = (x: ArrayLike<number>) =>
      Effect.gen(function*() {
        if (performance.now() >= nextFrame) yield* frame
        const exit = yield* Effect.exit(journaled(x))
        const value = Exit.getOrElse(exit, () => NaN)
        scores.push(value)
        if (value < (best?.value ?? Infinity)) best = { x: Array.from(x), value, runs: scores.length }
        return yield* exit
      })

    return yield* minimize(watched, {
      method,
      maxRuns: MAX_RUNS,
      lower: parameters.map(({ lower }) => lower),
      upper: parameters.map(({ upper }) => upper)
    })
  }).pipe(
    Effect.scoped,
    Effect.provide(
      layer({ files: { ...inputFiles, [FILE]: journal }, programs: { catchment: catchment(millisPerRun) } })
    )
  )
