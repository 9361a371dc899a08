import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { InvalidInput } from "../../core/errors/errors.ts"
import type { NetcdfError } from "../../data/netcdf/errors.ts"
import type { NetcdfFormat } from "../../data/netcdf/schema.ts"
import type { FailedRun } from "../failures.ts"
import { writeBatchCsv } from "./csv.ts"
import type { writeBatchNetcdf } from "./netcdf.ts"

/** What `writeRuns` needs of the result of an analysis. */
export interface AnalysisRuns {
  readonly names: ReadonlyArray<string>
  /** The names of the entries of `x`, where `names` are something else, such as groups. */
  readonly parameterNames?: ReadonlyArray<string> | undefined
  /** Every run. The `value` of one that failed is NaN. */
  readonly history: ReadonlyArray<{ readonly x: ReadonlyArray<number>; readonly value: number | ArrayLike<number> }>
  /** The runs of `history` that failed, in the same order. */
  readonly failures: ReadonlyArray<FailedRun>
}

/** Options of `writeRuns`. */
export interface WriteRunsOptions {
  /** For a netCDF file. By default `"netcdf4"`. */
  readonly format?: NetcdfFormat | undefined
}

type Writer = typeof writeBatchNetcdf

const loadNpz = async (): Promise<Writer> => (await import("./npz.ts")).writeBatchArchive
const loadNetcdf = async (): Promise<Writer> => (await import("./netcdf.ts")).writeBatchNetcdf

const writersByExtension = new Map<string, Effect.Effect<Writer>>([
  [".csv", Effect.succeed(writeBatchCsv)],
  [".npz", Effect.promise(loadNpz)],
  [".nc", Effect.promise(loadNetcdf)]
])

const loadWriter = (file: string): Effect.Effect<Writer, InvalidInput> =>
  writersByExtension.get(file.slice(file.lastIndexOf(".")).toLowerCase()) ?? Effect.fail(
    new InvalidInput({
      message: `The format of ${file} is not known. Its name must end in one of ${
        [...writersByExtension.keys()].join(", ")
      }.`
    })
  )

/** The runs are made by now, so a parameter with the name of another column is renamed, and not refused. */
const nameParameters = (names: ReadonlyArray<string>): Array<string> => {
  const taken = new Set<string>()
  for (let name of names) {
    while (taken.has(name) || /^(run|error|value(\[\d+\]|_\d+)?)$/.test(name)) name = `parameter.${name}`
    taken.add(name)
  }
  return [...taken]
}

/** JSON turns NaN into `null`. */
const lacksValue = (value: unknown): boolean => value === null || Number.isNaN(value)

const isSameVector = (a: ReadonlyArray<number>, b: ReadonlyArray<number>): boolean =>
  a.every((value, at) => value === b[at])

/** Gives each failed run its cause. */
const listOutcomes = ({ failures, history }: AnalysisRuns): Array<Either.Either<unknown, unknown>> => {
  // JSON turns -Infinity into `null` too, and then only the vectors tell which runs failed.
  const haveAllFailed = history.filter(({ value }) => lacksValue(value)).length === failures.length
  let next = 0
  return history.map(({ value, x }) => {
    if (typeof value === "object" && value !== null) return Either.right(Array.from(value))
    if (!lacksValue(value)) return Either.right(value)
    const hasFailed = haveAllFailed || next < failures.length && isSameVector(failures[next].x, x)
    return hasFailed ? Either.left(failures[next++].cause) : Either.right(null)
  })
}

/**
 * Saves every run of an analysis, as CSV, npz or netCDF by the file's extension: `.csv`, `.npz` or `.nc`. The columns
 * are `run`, the parameters, `value` and `error`.
 *
 * @example
 * const fit = yield* minimize(model, { parameters })
 * yield* writeRuns("runs.csv", fit)
 */
export const writeRuns = (
  file: string,
  result: AnalysisRuns,
  options: WriteRunsOptions = {}
): Effect.Effect<void, NetcdfError, FileSystem> =>
  Effect.flatMap(loadWriter(file), (write) => {
    if (!Array.isArray(result.history)) {
      const message =
        "The result has no history. Pass it as the analysis gave it: a copy or JSON leaves a large one out."
      return Effect.fail(new InvalidInput({ message }))
    }
    const names = nameParameters(result.parameterNames ?? result.names)
    // Plain copies, as the names that the vectors know are those from before the renaming.
    const xs = result.history.map(({ x }) => [...x])
    return write(file, xs, listOutcomes(result), { names, format: options.format })
  })
