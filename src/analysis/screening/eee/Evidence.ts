import { label } from "../../../parameters/labels.ts"
import type { Space } from "../../../parameters/space.ts"
import { arrangeByName } from "../../evaluator/byName.ts"
import { hideHistory, type Ledger } from "../../evaluator/Ledger.ts"
import { outputsPresent } from "../morris/effects.ts"
import type { ModelOutput, Rows } from "../rows.ts"
import { describeUndecided } from "../undecided.ts"
import { combine, type StepDesign, summariesOf } from "./step.ts"
import { thresholdOf } from "./threshold.ts"
import type { EeeResult, EeeStatus, EeeStep } from "./types.ts"

/** What the steps of a screening have shown so far. */
export class Evidence<Name extends string = string> {
  /** The parameters that have not reached the threshold. */
  open: ReadonlyArray<number>
  cut = thresholdOf([])
  readonly steps: Array<EeeStep> = []
  private readonly space: Space<Name>
  private readonly weight: boolean
  private readonly informativeAt = new Map<number, number>()
  private readonly tried: Array<number>
  /** For each parameter, the number of its effects on each output. */
  private readonly counts: Array<Array<number>>
  private readonly present = new Set<number>()

  constructor(space: Space<Name>, weight: boolean) {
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
    const failedBefore = this.steps.reduce((sum, { failed }) => sum + failed, 0)
    this.steps.push({ kind, muStar, runs: table.rows.length, failed: table.ledger.failures.length - failedBefore })
    return found
  }

  /** One large effect shows that a parameter matters. To show that it does not takes `minEffects` small ones. */
  conclude(minEffects: number, ledger: Ledger<ModelOutput>): EeeResult<Name> {
    const { informativeAt, space: { labels, names }, steps, tried } = this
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
    const verdicts = {
      status,
      muStar: steps[0]?.muStar ?? names.map(() => NaN),
      effectsUsed,
      effectsLost: tried.map((count, index) => count - effectsUsed[index])
    }
    return hideHistory({
      mask: label(status.map((each) => each === "informative" || each === "undecided"), labels),
      names,
      ...verdicts,
      byName: arrangeByName(names, verdicts),
      ...this.cut,
      decidedAt: status.map((each, index) => each === "uninformative" ? steps.length - 1 : informativeAt.get(index)),
      steps,
      ...ledger.close(describeUndecided(names, status.map((each) => each === "undecided")))
    })
  }
}
