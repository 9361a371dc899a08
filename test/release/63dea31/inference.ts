// What the release inferred from a call. The comparison of declarations cannot tell, since only a call settles it.
import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as pw from "effect-partialwrap"
import { NdArray } from "effect-partialwrap/array"
import { leastSquares, minimize, samplePosterior } from "effect-partialwrap/calibration"
import * as files from "effect-partialwrap/model-files"
import { toSyncFunction } from "effect-partialwrap/node"
import { loadz } from "effect-partialwrap/npz"
import { eee, latinHypercube, morris, sobol } from "effect-partialwrap/screening"
import { addCyclic } from "effect-partialwrap/view"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"

type Platform = FileSystem | CommandExecutor
type Gives<A, R = Platform> = Effect.Effect<A, unknown, R>

/** Unlike an annotation, this does not guide the inference, and refuses `any` and `never`. */
declare const expectType: <Actual>(value: Actual) => {
  toBe: <Expected>(
    ...mismatch: 0 extends 1 & Actual ? [never]
      : [Actual] extends [never] ? [never]
      : [Actual] extends [Expected] ? []
      : [never]
  ) => void
}

const paths = { command: "./model", parameterFile: "in", outputFile: "out" } as const
const standard = { ...paths, parameterWriter: pw.standardParameterWriter, outputReader: pw.standardOutputReader }
const held = { x0: [1, 2], mask: [true, false] }
const names: Array<string> = ["a", "b"]

const cost = pw.exeWrapper(standard)
expectType(cost).toBe<pw.Model<number, pw.RunError, Platform>>()
expectType(pw.exeMaskWrapper({ ...standard, ...held })([1])).toBe<Gives<number>>()
expectType(pw.exeWrapper({ ...standard, onError: () => null })([1])).toBe<
  Effect.Effect<number | null, pw.SetupError, Platform>
>()
expectType(pw.exeWrapper({ ...standard, writerOptions: { format: "shortest" }, readerOptions: { skipLines: 1 } })).toBe<
  typeof cost
>()
expectType(pw.exeWrapper({ ...standard, parameterWriter: pw.subParamsNames, writerArgs: [names] })).toBe<
  pw.Model<number, unknown, Platform>
>()
expectType(pw.exeWrapper({ ...standard, parameterWriter: pw.subParamsJa })).toBe<pw.Model<number, unknown, Platform>>()
expectType(
  pw.exeWrapper({
    ...paths,
    parameterFile: ["a", "b"],
    parameterWriter: ([first, second], x, { pid }) => [first.trim(), second.trim(), x.map(Math.abs), pid],
    outputReader: async (file, scale) => file.length * scale,
    readerArgs: [2]
  })([1])
).toBe<Gives<number>>()

// A variable that holds a wrapped model can be given another one.
let reassigned = pw.exeWrapper({ ...standard, parameterWriter: files.namelistWriter(names) })
reassigned = pw.exeWrapper({ ...standard, parameterWriter: files.namelistWriter(["c"]) })
expectType(toSyncFunction(reassigned)(Float64Array.of(1))).toBe<number>()

const sum = pw.functionWrapper((x) => x.reduce((a, b) => a + b))
expectType(sum).toBe<pw.Model<number, pw.FunctionFailed>>()
expectType(pw.functionWrapper(async ([a], unit: string) => a.toFixed() + unit, "m")([1])).toBe<Gives<string, never>>()
expectType(pw.functionMaskWrapper((x) => Effect.succeed(x), held)([1])).toBe<Gives<Array<number>, never>>()
expectType(pw.withMask(sum, held)([1])).toBe<Gives<number, never>>()
expectType([[1], [2]].map(sum)).toBe<Array<Gives<number, never>>>()
expectType(Effect.forEach([[1], [2]], cost)).toBe<Gives<Array<number>>>()

// The parameter of a model written in place needs no annotation.
const box = { lower: [0, 0], upper: Float64Array.of(1, 1), names, seed: 1, concurrency: 2 }
expectType(pw.runBatch((x) => Effect.succeed(x[0]), latinHypercube({ ...box, samples: 2 }))).toBe<
  Gives<Array<Either.Either<number>>, never>
>()
expectType(minimize((x) => Effect.succeed(x[0]), box)).toBe<Gives<{ x: Array<number> }, never>>()
expectType(leastSquares((x) => Effect.succeed(x), box)).toBe<Gives<{ standardErrors: Array<number> }, never>>()
expectType(samplePosterior((x) => Effect.succeed(x.length), box)).toBe<Gives<{ mean: ReadonlyArray<number> }, never>>()
expectType(morris((x) => Effect.succeed(x), box)).toBe<Gives<{ muStar: ReadonlyArray<number> }, never>>()
expectType(sobol((x) => Effect.succeed(x[0]), box)).toBe<Gives<{ total: ReadonlyArray<number> }, never>>()
expectType(eee((x) => Effect.succeed(x[0]), box)).toBe<Gives<{ mask: ReadonlyArray<boolean> }, never>>()

// Any string looks up a parameter, also where the names were written out.
const fit = minimize(cost, { lower: [0], upper: [1], names: ["a"] })
expectType(Effect.map(fit, ({ parameters }) => parameters[names[0]])).toBe<Gives<number>>()
expectType(Effect.catchTag(fit, "AllRunsFailed", ({ runs }) => Effect.succeed(runs))).toBe<Gives<object | number>>()

expectType(files.labelReader("cost")("out")).toBe<Gives<number>>()
expectType(files.patternReader(/(\S+)/, { occurrence: "all" })("out")).toBe<Gives<Array<number>>>()
expectType(files.jsonReader("flow", { series: true })("out")).toBe<Gives<Array<number>>>()
expectType(files.namelistReader("a")("out")).toBe<Gives<number>>()
expectType(files.namelistReader(names)("out")).toBe<Gives<Array<number>>>()
expectType(files.tableReader(["q", 2])("out")).toBe<Gives<{ q: Array<number>; 2: Array<number> }>>()
expectType(files.mapReader(files.columnReader("q"), (q) => q.join())("out")).toBe<Gives<string>>()
expectType(files.combineReaders({ q: [0, files.columnReader("q")] })("out")).toBe<Gives<{ q: Array<number> }>>()
expectType(Either.getOrThrow(files.fillTemplate("{{a}}", { a: 1 }))).toBe<string>()
expectType(Either.getOrThrow(files.patchNamelistText(new Uint8Array(), { a: 1 }))).toBe<Uint8Array>()
expectType(loadz("a.npz", { names: ["flow"] })).toBe<Gives<{ flow: NdArray }>>()
expectType(NdArray.from([1], { dtype: "int32" }).data).toBe<Int32Array>()
expectType(addCyclic([[1]], { x: [0] }).x).toBe<NdArray>()
