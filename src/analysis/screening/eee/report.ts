import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { FailedRun } from "../../../batch/failures.ts"
import { type FileError, fileError, messageOf } from "../../../core/errors/errors.ts"
import { writeBytes } from "../../../core/files/files.ts"
import { describeFailures } from "../../evaluator/Ledger.ts"
import { plotEee } from "../plots.ts"
import type { Evidence } from "./Evidence.ts"
import type { EeeFiles, EeeOptions, EeeResult } from "./types.ts"

/** Where a screening's log and plot go. Once the runs have begun, a file that cannot be written is only a warning. */
export interface Report {
  readonly log: (lines: () => ReadonlyArray<string>) => Effect.Effect<void, never, FileSystem>
  readonly plot: (result: EeeResult) => Effect.Effect<void, never, FileSystem>
}

const short = (value: number): number => Number(value.toPrecision(4))

/** The lines for the latest step, which screened `screened`. `failures` are those of all steps. */
export const describeStep = (
  { cut, open, steps }: Evidence,
  names: ReadonlyArray<string>,
  screened: ReadonlyArray<number>,
  failures: ReadonlyArray<FailedRun>
): Array<string> => {
  const { failed, kind, muStar, runs } = steps[steps.length - 1]
  const remaining = new Set(open)
  const describe = (index: number): string =>
    Number.isNaN(muStar[index])
      ? `  ${names[index]}: all effects lost`
      : `  ${names[index]}: mu* ${short(muStar[index])}${remaining.has(index) ? "" : ", informative"}`
  const rule = cut.thresholdRule === "curvature" ? "the bend of the fitted curve" : "the smallest mu*"
  return [
    `Step ${steps.length - 1} (${kind}): ${runs} runs`,
    ...failed > 0 ? [`  ${describeFailures(failures.slice(-failed), runs)}`] : [],
    ...kind === "first" ? [`  Threshold ${short(cut.threshold)}, from ${rule}`] : [],
    ...screened.map(describe)
  ]
}

export const describeResult = ({ failures, names, runs, status }: EeeResult): Array<string> => [
  `Finished after ${runs} runs, of which ${failures.length} failed`,
  ...["informative", "undecided", "uninformative", "held"].flatMap((kind) => {
    const those = names.filter((_, index) => status[index] === kind)
    return those.length === 0 ? [] : [`  ${kind}: ${those.join(", ")}`]
  })
]

const append = (file: string, text: string): Effect.Effect<void, FileError, FileSystem> =>
  Effect.flatMap(
    FileSystem,
    (fs) => Effect.mapError(fs.writeFileString(file, text, { flag: "a" }), fileError("write", file))
  )

/** Leaves an earlier file as it is, and no new one behind. */
const checkWritable = (file: string): Effect.Effect<void, FileError, FileSystem> =>
  Effect.gen(function*() {
    const fs = yield* FileSystem
    const created = yield* Effect.isSuccess(fs.writeFileString(file, "", { flag: "wx" }))
    yield* created ? Effect.ignore(fs.remove(file)) : append(file, "")
  })

const warn = (error: unknown): Effect.Effect<void> =>
  Effect.logWarning(`${messageOf(error)} The result of the screening is not affected.`)

/** Fails if a file cannot be written. Without files it does not ask for `FileSystem`. */
export const openReport = (
  { logFile, plotFile, verbose }: Pick<EeeOptions, "verbose"> & EeeFiles
): Effect.Effect<Report, FileError, FileSystem> => {
  const report: Report = {
    log: (lines) =>
      Effect.gen(function*() {
        if (!verbose && logFile === undefined) return
        const text = lines().join("\n")
        if (verbose) yield* Effect.forEach(text.split("\n"), (line) => Effect.logInfo(line.trim()), { discard: true })
        if (logFile !== undefined) yield* Effect.catchAll(append(logFile, `${text}\n`), warn)
      }),
    plot: (result) =>
      plotFile === undefined ? Effect.void : Effect.try({ try: () => plotEee(result), catch: (error) => error }).pipe(
        Effect.flatMap((svg) => writeBytes(plotFile, new TextEncoder().encode(svg))),
        Effect.catchAll(warn)
      )
  }
  return Effect.as(Effect.forEach([logFile, plotFile].filter((file) => file !== undefined), checkWritable), report)
}
