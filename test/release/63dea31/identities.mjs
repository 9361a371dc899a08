// The identity that a journal derives for a model. If one changes, users' journals refuse their own models.
// The text of a function below is part of its identity, so it must stay as it is.
import * as pw from "effect-partialwrap"
import { fieldReader, inside } from "effect-partialwrap/cf"
import * as files from "effect-partialwrap/model-files"
import { netcdfReader, netcdfWriter } from "effect-partialwrap/netcdf"
import * as Effect from "effect/Effect"
import { run } from "./run.mjs"

const names = ["kh", "porosity"]
const held = { x0: [1, 2, 3], mask: [true, false, true] }
const sum = (x) => x[0] + x[1]
const plain = {
  command: "./model",
  parameterFile: "params.txt",
  parameterWriter: pw.standardParameterWriter,
  outputFile: "out.txt",
  outputReader: pw.standardOutputReader
}

const exe = (options) => Effect.sync(() => pw.exeWrapper({ ...plain, ...options }))
const writing = (parameterWriter, options) => exe({ parameterWriter, ...options })
const reading = (outputReader, options) => exe({ outputReader, ...options })
const journaled = (model, options) => Effect.flatMap(model, (inner) => pw.withJournal(inner, options))
const masked = (model, mask = held) => Effect.map(model, (inner) => pw.withMask(inner, mask))
const withNames = writing(files.namelistWriter(["a", "b", "c"]))

const models = {
  "function": Effect.succeed((x) => Effect.succeed(x[0])),
  "functionWrapper": Effect.succeed(pw.functionWrapper(sum)),
  "functionWrapper-arguments": Effect.succeed(
    pw.functionWrapper(sum, -0, 7n, "é", null, { b: [1], a: undefined }, Float64Array.of(1.5), new Date(0), /a/i)
  ),
  "functionWrapper-collections": Effect.succeed(
    pw.functionWrapper(sum, new Map([["a", held]]), new Set([held]), new ArrayBuffer(2), new Uint8Array(3_000_000))
  ),
  "functionMaskWrapper": Effect.succeed(pw.functionMaskWrapper(sum, held, 10)),
  "exeWrapper": exe({}),
  "exeWrapper-noticed": exe({
    command: ["./model", "--fast"],
    cwd: "catchment",
    env: { THREADS: "1" },
    shell: false,
    stdoutFile: "model.log",
    onError: () => Infinity
  }),
  "exeWrapper-unnoticed": exe({ isolate: true, timeout: "1 minute", retry: 2, debug: true, keepOutputFile: true }),
  "exeWrapper-own-functions": exe({
    parameterFile: ["a.txt", "b.txt"],
    parameterWriter: (paths, x) => [paths, x],
    writerArgs: [1],
    outputReader: (path) => path.length,
    readerArgs: ["two"]
  }),
  "exeMaskWrapper": Effect.succeed(pw.exeMaskWrapper({ ...plain, ...held })),
  "exeMaskWrapper-names": Effect.succeed(
    pw.exeMaskWrapper({ ...plain, ...held, parameterWriter: files.templateWriter(["a", "b", "c"]) })
  ),
  "withMask": masked(exe({})),
  "withMask-names": masked(withNames),
  "withMask-twice": masked(masked(withNames), { x0: Float64Array.of(1, 3), mask: [1, 0] }),
  "withJournal": journaled(withNames, { file: "inner-1.jsonl" }),
  "withJournal-identity": journaled(withNames, { file: "inner-2.jsonl", identity: "mine" }),
  "withJournal-masked": masked(journaled(withNames, { file: "inner-3.jsonl" })),

  "standardParameterWriter-options": exe({ writerOptions: { format: "shortest" } }),
  "standardParameterWriterBoundsMask": writing(pw.standardParameterWriterBoundsMask, {
    writerArgs: [[0, 0], [1, 1], [true, false]]
  }),
  "subParamsJa": writing(pw.subParamsJa),
  "subParamsNames": writing(pw.subParamsNames, { writerArgs: [names] }),
  "subParamsNamesCase": writing(pw.subParamsNamesCase, { writerArgs: [names] }),
  "subParamsNamesIgnorecase": writing(pw.subParamsNamesIgnorecase, {
    writerArgs: [names],
    writerOptions: { allowUnmatched: true }
  }),
  "namelistWriter": writing(files.namelistWriter(names)),
  "namelistWriter-options": writing(files.namelistWriter(["soil.depth(2)"], { round: true })),
  "templateWriter": writing(files.templateWriter(names)),
  "templateWriter-options": writing(files.templateWriter(names, { templateFile: "a.in", formats: { kh: ".3e" } })),
  "pestTemplateWriter": writing(files.pestTemplateWriter("a.tpl", names)),
  "pestTemplateWriter-options": writing(files.pestTemplateWriter(["a.tpl"], names, { decimalPoint: false })),
  "netcdfWriter": writing(netcdfWriter(names)),
  "netcdfWriter-options": writing(
    netcdfWriter(["kh", { name: "vcmax", select: { pft: [0, 3] }, each: true }], { templateFile: "default.nc" })
  ),

  "standardOutputReader-options": exe({ readerOptions: { skipLines: 1 } }),
  "standardParameterReader": reading(pw.standardParameterReader),
  "standardParameterReaderBoundsMask": reading(pw.standardParameterReaderBoundsMask),
  "standardTimeSeriesReader": reading(pw.standardTimeSeriesReader),
  "standardTimeseriesReader": reading(pw.standardTimeseriesReader),
  "namelistReader": reading(files.namelistReader("scores.rmse")),
  "namelistReader-options": reading(files.namelistReader(names, { decimal: "," })),
  "columnReader": reading(files.columnReader("q")),
  "columnReader-options": reading(files.columnReader(2, { missing: [-9999] })),
  "tableReader": reading(files.tableReader(["q", "h"])),
  "tableReader-options": reading(files.tableReader([0, 1], { separator: ";" })),
  "labelReader": reading(files.labelReader("misfit =")),
  "labelReader-options": reading(files.labelReader("misfit =", { occurrence: "last" })),
  "patternReader": reading(files.patternReader(/cost (\S+)/i)),
  "patternReader-options": reading(files.patternReader(/cost (\S+)/, { occurrence: "all" })),
  "jsonReader": reading(files.jsonReader("scores.rmse")),
  "jsonReader-options": reading(files.jsonReader(["flow", 0], { series: true })),
  "instructionReader": reading(files.instructionReader("heads.ins")),
  "instructionReader-options": reading(files.instructionReader(["heads.ins"], { separators: "," })),
  "mapReader": reading(files.mapReader(files.columnReader("q"), sum)),
  "combineReaders": reading(
    files.combineReaders({ q: files.columnReader("q"), cost: ["out.txt", pw.standardOutputReader] })
  ),
  "netcdfReader": reading(netcdfReader("gpp")),
  "netcdfReader-options": reading(netcdfReader("gpp", { select: { lat: 10 }, raw: true })),
  "fieldReader": reading(fieldReader("discharge")),
  "fieldReader-options": reading(fieldReader("discharge", { slice: { time: inside("1991", "1992") }, units: "mm/day" }))
}

const deriveIdentity = (name, model) => {
  const file = `identity-${name}.jsonl`
  return Effect.scoped(journaled(model, { file })).pipe(
    Effect.andThen(pw.readJournal(file)),
    Effect.map(({ identity }) => identity)
  )
}

export const cases = Object.fromEntries(
  Object.entries(models).map(([name, model]) => [name, { observe: () => run(deriveIdentity(name, model)) }])
)
