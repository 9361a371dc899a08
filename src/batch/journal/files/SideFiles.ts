// While a journal is open, a file may change because the program or the study writes to it. That must not end the study.
import * as Effect from "effect/Effect"
import { describeFiles } from "../errors.ts"
import type { Baseline } from "./Baseline.ts"
import { type Difference, listChanges } from "./differences.ts"
import { ROOT } from "./Source.ts"

/** Nobody edits an input this often in one study. */
const CHANGES_OF_A_SIDE_FILE = 3

const keyOf = ({ inner, source }: Difference): string => `${source.key}\n${inner}`

const warnOf = (differences: ReadonlyArray<Difference>, text: (files: string) => string): Effect.Effect<void> => {
  const paths = listChanges(differences).map(({ path }) => path)
  return paths.length === 0 ? Effect.void : Effect.logWarning(text(describeFiles(paths)))
}

/** Tells side files from inputs, by when and how often they change. */
export class SideFiles {
  /** For each file that has changed since the journal opened, its latest mark and the number of its changes. */
  private readonly histories = new Map<string, { readonly latest: string; readonly count: number }>()

  constructor(private readonly file: string, private readonly baseline: Baseline, private readonly goesOn: boolean) {}

  /** Whether someone other than the user may have caused a difference. */
  mayExplain(difference: Difference): boolean {
    const { change, inner, source: { key, origin, role } } = difference
    return role === "exposed"
      // A plain function may prepare this file for each run.
      || role !== "input" && origin === "run"
      || this.baseline.sources.get(key)?.marks.get(ROOT) === "workFolder"
      || change === "added" && inner !== ROOT
      || this.histories.has(keyOf(difference))
  }

  /** What to record for differences that `mayExplain`. It warns of each change. */
  judge(differences: ReadonlyArray<Difference>, isRunning: boolean): Effect.Effect<Array<Difference>> {
    const records: Array<Difference> = []
    const written: Array<Difference> = []
    const doubtful: Array<Difference> = []
    for (const difference of differences) {
      const { change, source } = difference
      if (change === undefined) {
        // An argument that named no file when the journal opened is an output.
        records.push(this.baseline.sources.has(source.key) ? difference : { ...difference, mark: "ignored" })
        continue
      }
      const count = this.countChange(difference)
      if (count === undefined) continue
      const isInFirstRun = isRunning && this.baseline.untried.has(source.key)
      if (isInFirstRun || count >= CHANGES_OF_A_SIDE_FILE) written.push(difference)
      else doubtful.push(difference)
    }

    for (const difference of written) {
      records.push({ ...difference, mark: "ignored" })
      const isNewInFolder = difference.change === "added" && difference.inner !== ROOT
      if (isNewInFolder) records.push({ ...difference, inner: ROOT, mark: "workFolder" })
    }
    for (const difference of doubtful) records.push(this.goesOn ? difference : { ...difference, mark: "changed" })
    return Effect.as(Effect.zipRight(this.warnOfWritten(written), this.warnOfDoubtful(doubtful)), records)
  }

  /** Nothing if this change has been counted already. */
  private countChange(difference: Difference): number | undefined {
    const latest = JSON.stringify(difference.mark)
    const history = this.histories.get(keyOf(difference))
    if (history?.latest === latest) return undefined
    const count = (history?.count ?? 0) + 1
    this.histories.set(keyOf(difference), { latest, count })
    return count
  }

  private warnOfWritten(differences: ReadonlyArray<Difference>): Effect.Effect<void> {
    return warnOf(
      differences,
      (files) =>
        `The runs or the study seem to write to ${files}, so the journal ${this.file} no longer looks for changes there. `
        + "If it is an input, name it in the option dependsOn."
    )
  }

  private warnOfDoubtful(differences: ReadonlyArray<Difference>): Effect.Effect<void> {
    return warnOf(
      differences,
      (files) =>
        `${files} changed while the journal ${this.file} was open. If it is an input, the results before and after do not `
        + "belong together. If it is none, name it in the option ignore."
    )
  }
}
