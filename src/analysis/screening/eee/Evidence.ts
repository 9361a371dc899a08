import type { Space } from "../../../parameters/space.ts"
import type { FailedRun, Rows } from "../evaluate.ts"
import { outputsPresent } from "../morris/effects.ts"
import { combine, type StepDesign, summariesOf } from "./step.ts"
import { thresholdOf } from "./threshold.ts"
import type { EeeResult, EeeStatus, EeeStep } from "./types.ts"

/** What the steps of a screening have shown so far. */
export class Evidence {
  /** The parameters that have not reached the threshold. */
  open: ReadonlyArray<number>
  /** The number of outputs, once there have been runs. */
  width: number | undefined
  runs = 0
  cut = thresholdOf([])
  readonly steps: Array<EeeStep> = []
  private readonly space: Space
  private readonly weight: boolean
  private readonly informativeAt = new Map<number, number>()
  private readonly tried: Array<number>
  /** For each parameter, the number of its effects on each output. */
  private readonly counts: Array<Array<number>>
  private readonly present = new Set<number>()
  private failures: ReadonlyArray<FailedRun> = []

  constructor(space: Space, weight: boolean) {
    this.space = space
    this.weight = weight
    this.open = space.free
    this.tried = space.names.map(() => 0)
    this.counts = space.names.map(() => [])
  }

  /** Takes the runs of a step on the open parameters, and gives those that it shows to be informative. */
  add(kind: EeeStep["kind"], { moves }: StepDesign, table: Rows): Array<number> {
    const muStar = this.space.names.map(() => NaN)
    this.open.forEach((index, factor) => {
      const summaries = summariesOf(moves[factor], table)
      muStar[index] = combine(summaries, this.weight)
      this.tried[index] += moves[factor].length
      this.counts[index] = summaries.map(({ count }, output) => count + (this.counts[index][output] ?? 0))
    })
    for (const output of outputsPresent(table)) this.present.add(output)
    if (kind === "first") this.cut = thresholdOf(muStar)
    const found = this.open.filter((index) => muStar[index] >= this.cut.threshold && muStar[index] > 0)
    for (const index of found) this.informativeAt.set(index, this.steps.length)
    this.open = this.open.filter((index) => !this.informativeAt.has(index))
    this.steps.push({ kind, muStar, runs: table.rows.length, failed: table.failures.length })
    this.failures = this.failures.concat(table.failures)
    this.runs += table.rows.length
    this.width = table.width
    return found
  }

  /** One large effect shows that a parameter matters. To show that it does not takes `minEffects` small ones. */
  conclude(minEffects: number): EeeResult {
    const { failures, informativeAt, runs, space: { names }, steps, tried } = this
    const present = [...this.present]
    const effectsUsed = this.counts.map((counts, index) =>
      present.reduce((fewest, output) => Math.min(fewest, counts[output] ?? 0), tried[index])
    )
    const last = steps.find(({ kind }) => kind === "last")
    const status = names.map((_, index): EeeStatus => {
      if (tried[index] === 0) return "held"
      if (informativeAt.has(index)) return "informative"
      return effectsUsed[index] >= minEffects && Number.isFinite(last?.muStar[index]) ? "uninformative" : "undecided"
    })
    return {
      mask: status.map((each) => each === "informative" || each === "undecided"),
      names,
      status,
      muStar: steps[0]?.muStar ?? names.map(() => NaN),
      ...this.cut,
      decidedAt: status.map((each, index) => each === "uninformative" ? steps.length - 1 : informativeAt.get(index)),
      steps,
      effectsUsed,
      effectsLost: tried.map((count, index) => count - effectsUsed[index]),
      runs,
      failures
    }
  }
}
