// Checked by the compiler in `npm run typecheck`.
import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import { expectTypeOf } from "@effect/vitest"
import { Effect } from "effect"
import {
  exeMaskWrapper,
  exeWrapper,
  type FunctionFailed,
  functionWrapper,
  type Model,
  type RunError,
  type RunFailure,
  type SetupError,
  standardParameterWriterBoundsMask,
  standardTimeSeriesReader,
  subParamsNames
} from "effect-partialwrap"
import { standard } from "./standard.ts"

type Platform = FileSystem | CommandExecutor
declare const writes: (file: string, x: Array<number>) => Effect.Effect<void, "unwritable", "Disk">
declare const reads: (file: string) => Effect.Effect<Date, "unreadable", "Calendar">
declare const scales: (
  file: string,
  column: "q" | "h",
  names: Array<string>,
  options: { scale: number }
) => Promise<bigint>

expectTypeOf(exeWrapper(standard)).toEqualTypeOf<Model<number, RunError, Platform>>()
expectTypeOf(exeMaskWrapper({ ...standard, outputReader: standardTimeSeriesReader, x0: [1], mask: [true] }))
  .toEqualTypeOf<Model<Array<number>, RunError, Platform>>()

const own = { ...standard, parameterWriter: writes, outputReader: reads }
expectTypeOf(exeWrapper(own)).toEqualTypeOf<
  Model<Date, RunError | "unwritable" | "unreadable", Platform | "Disk" | "Calendar">
>()
expectTypeOf(exeWrapper({ ...own, onError: () => null }))
  .toEqualTypeOf<Model<Date | null, SetupError | "unwritable", Platform | "Disk" | "Calendar">>()
expectTypeOf(exeWrapper({ ...standard, onError: (failure) => Effect.fail(failure) }))
  .toEqualTypeOf<Model<number, SetupError | RunFailure, Platform>>()

expectTypeOf(exeWrapper({ ...standard, outputReader: scales, readerArgs: ["q", ["a"]], readerOptions: { scale: 2 } }))
  .toEqualTypeOf<Model<bigint, RunError, Platform>>()

expectTypeOf(exeWrapper({
  command: "model",
  parameterFile: ["a", "b"],
  parameterWriter: ([first, second], x, { pid }) => subParamsNames([first, second], x, ["k"], { pid }),
  outputFile: "out",
  outputReader: (file, factor, { pid }) => ({ file, factor: factor * 2, pid }),
  readerArgs: [2]
})).toEqualTypeOf<Model<{ file: string; factor: number; pid: number | undefined }, RunError, Platform>>()

exeWrapper({ ...standard, writerOptions: { format: (value) => value.toFixed(3) } })
exeWrapper({ ...standard, parameterWriter: subParamsNames, writerArgs: [["k"]], writerOptions: { format: "shortest" } })
exeWrapper({ ...standard, parameterWriter: standardParameterWriterBoundsMask, writerArgs: [[0], [1], [true]] })

// @ts-expect-error: the names are missing
exeWrapper({ ...standard, parameterWriter: subParamsNames })
// @ts-expect-error: names are strings
exeWrapper({ ...standard, parameterWriter: subParamsNames, writerArgs: [[1]] })
// @ts-expect-error: a misspelt option of the writer
exeWrapper({ ...standard, writerOptions: { fromat: "shortest" } })
// @ts-expect-error: a misspelt option of the wrapper
exeWrapper({ ...standard, timeOut: 5 })
// @ts-expect-error: a required option is missing
exeWrapper({ ...standard, outputReader: scales, readerArgs: ["q", ["a"]] })
// @ts-expect-error: the options object would arrive as the factor
exeWrapper({ ...standard, outputReader: (_file: string, factor: number = 1) => factor })
// @ts-expect-error: this reader takes one file
exeWrapper({ ...standard, outputFile: ["a", "b"] })

expectTypeOf(functionWrapper(async (x, scale: number) => x[0] * scale, 2)).toEqualTypeOf<
  Model<number, FunctionFailed>
>()
expectTypeOf(functionWrapper(() => reads(""))).toEqualTypeOf<Model<Date, FunctionFailed | "unreadable", "Calendar">>()
// @ts-expect-error: the argument is missing
functionWrapper((x, scale: number) => x[0] * scale)
