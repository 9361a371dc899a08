import { describe, expect, it } from "@effect/vitest"
import { Effect, Either } from "effect"
import {
  exeMaskWrapper,
  exeWrapper,
  formatBatchCsv,
  functionWrapper,
  mapModel,
  namedModel,
  runBatch,
  standardOutputReader,
  standardParameterWriter,
  subParamsNames,
  withJournal,
  withMask
} from "effect-partialwrap"
import { minimize } from "effect-partialwrap/calibration"
import { layer, Memory } from "effect-partialwrap/memory"
import { namelistWriter, pestTemplateWriter, templateWriter } from "effect-partialwrap/model-files"
import { toPromiseFunction, toSyncFunction } from "effect-partialwrap/node"
import { eee, latinHypercube } from "effect-partialwrap/screening"
import { withWarnings } from "../support/warnings.ts"

const range = { lower: 0, upper: 10 }
const ab = { a: range, b: range }
const ba = { b: range, a: range }
const cost = ({ a, b }) => (a - 2) ** 2 + (b - 7) ** 2

const machine = layer({
  files: {
    "in.nml": "&g\n a = 0.0\n b = 0.0\n/\n",
    "in.tpl": "ptf ~\na = ~a                      ~\nb = ~b                      ~\n",
    "in.txt": "a = {{a}}\nb = {{b}}\n"
  },
  programs: {
    model: ({ args: [file], read, write }) => {
      const [a, b] = read(file).match(/-?\d[\d.e+-]*/gi).map(Number)
      write("out", String(cost({ a, b })))
    }
  }
})

const wrap = (parameterFile, options) => ({
  command: ["./model", parameterFile],
  parameterFile,
  outputFile: "out",
  outputReader: standardOutputReader,
  ...options
})

const setUps = (given) => ({
  namelistWriter: wrap("in.nml", { parameterWriter: namelistWriter(given) }),
  templateWriter: wrap("in.txt", { parameterWriter: templateWriter(given) }),
  pestTemplateWriter: wrap("in", { parameterWriter: pestTemplateWriter("in.tpl", given) }),
  subParamsNames: wrap("in.nml", { parameterWriter: subParamsNames, writerArgs: [given] }),
  "the option parameters": wrap("in", { parameterWriter: standardParameterWriter, parameters: given })
})

const quick = { method: "bfgs", target: 1e-8 } as const
const optimum = { a: expect.closeTo(2, 3), b: expect.closeTo(7, 3) }
const lists = { lower: [0, 0], upper: [10, 10], ...quick }
const named = namedModel(ab, cost)

describe.each([["a list", ["a", "b"]], ["a record", ab]])("with %s", (_, given) => {
  it.effect.each(Object.entries(setUps(given)))("%s is matched by name", ([, options]) =>
    Effect.gen(function*() {
      const model = exeWrapper(options)
      expect(model.names).toEqual(["a", "b"])
      expect([yield* model({ b: 7, a: 3 }), yield* model([3, 7])]).toEqual([1, 1])
      const fit = yield* minimize(model, { parameters: ba, ...quick })
      expect(fit.parameters).toEqual(optimum)
      expect(yield* model(fit.x)).toBe(fit.value)
      expect((yield* minimize(model, { ...lists, names: ["b", "a"] })).parameters).toEqual(optimum)
    }).pipe(Effect.provide(machine)))
})

it.effect("finds a namelist's variables without their group, and in any letter case", () =>
  Effect.gen(function*() {
    const model = exeWrapper(setUps(["G.A", "g.b"]).namelistWriter)
    expect((yield* minimize(model, { parameters: ba, ...quick })).parameters).toEqual(optimum)
    expect((yield* minimize(model, { ...lists, names: ["b", "a"] })).parameters).toEqual(optimum)
  }).pipe(Effect.provide(machine)))

it.effect("keeps the names through masks, journals and mapModel", () =>
  Effect.gen(function*() {
    const whole = namedModel({ held: range, ...ab }, (values) => [cost(values), values.held])
    const masked = withMask(whole, { x0: [4, 0, 0], mask: [0, 1, 1] })
    const model = mapModel(yield* withJournal(masked, { file: "runs.jsonl" }), ([value, held]) => value + held - 4)
    expect(model.names).toEqual(["a", "b"])
    expect((yield* minimize(model, { parameters: ba, ...quick })).parameters).toEqual(optimum)
    expect(yield* exeMaskWrapper({ ...setUps(ab).namelistWriter, x0: [0, 7], mask: [1, 0] })({ a: 5 })).toBe(9)
  }).pipe(Effect.scoped, Effect.provide(machine)))

it.effect("takes the mask of a screening that had another order, and keeps ties", () =>
  Effect.gen(function*() {
    const parameters = { idle: range, tied: { tiedTo: "a", factor: 2 }, a: range }
    const model = namedModel(parameters, ({ a, tied }) => a + tied)
    const { mask } = yield* eee(model, { parameters: { a: range, idle: range, tied: parameters.tied } })
    const masked = withMask(model, { x0: [1, 1, 1], mask })
    expect([masked.names, yield* masked([3])]).toEqual([["a"], 9])
  }))

it.effect("fills in held and tied values, and takes a parameter called length", () =>
  Effect.gen(function*() {
    const model = namedModel({ width: { tiedTo: "length", factor: 2 }, length: range, depth: { value: 5 } }, (v) => v)
    expect(yield* model({ length: 3 })).toEqual({ width: 6, length: 3, depth: 5 })
    expect(yield* model({ length: 0, depth: 1 })).toEqual({ width: 0, length: 0, depth: 1 })
  }))

describe("a mismatch", () => {
  const soil = { porosity: range, depth: range }
  const counting = () => {
    const calls = []
    return { calls, model: namedModel(soil, (values) => calls.push(values)) }
  }

  it.effect.each([
    [{ parameters: { porosty: range, depth: range } }, { unknown: "porosty", nearest: "porosity" }],
    [{ parameters: { ...soil, dept: range } }, { unknown: "dept", nearest: "depth" }],
    [{ parameters: { depth: range } }, { unknown: "porosity" }],
    [{ ...lists, names: ["depth", "porosty"] }, { unknown: "porosty", nearest: "porosity" }]
  ])("ends an analysis before any run (%#)", ([options, error]) =>
    Effect.gen(function*() {
      const { calls, model } = counting()
      expect(yield* Effect.flip(minimize(model, options))).toMatchObject({ _tag: "UnknownName", ...error })
      expect(calls).toEqual([])
    }))

  it.effect("ends a batch before any run", () =>
    Effect.gen(function*() {
      const { calls, model } = counting()
      const error = yield* Effect.flip(runBatch(model, [{ porosity: 1, depth: 2 }, { porosity: 1, dept: 2 }]))
      expect(error.message).toMatch(/Row 1 .*"dept".*nearest name is "depth"/)
      expect(calls).toEqual([])
    }))

  it.effect.each([
    [named({ a: 1 }), "UnknownName"],
    [named({ a: 1, A: 2, b: 1 }), "InvalidInput"],
    [named({ a: "1", b: 1 }), "InvalidInput"],
    [named([1]), "LengthMismatch"],
    [functionWrapper((x) => x.length)({ a: 1 }), "InvalidInput"],
    [exeWrapper({ ...setUps(ab).namelistWriter, parameters: ["a", "c"] })([1, 1]), "UnknownName"]
  ])("fails a call (%#)", ([call, _tag]) => Effect.map(Effect.flip(call), (error) => expect(error._tag).toBe(_tag)))

  it.effect("is noticed behind a plain function, which takes its values by position", () =>
    Effect.gen(function*() {
      const plain = (x) => Effect.map(named(x), (value) => value)
      expect((yield* minimize(plain, { parameters: ab, ...quick })).parameters).toEqual(optimum)
      const ownWriter = exeWrapper(
        wrap("in.nml", { parameterWriter: (file, x) => subParamsNames(file, x, ["a", "b"]) })
      )
      for (const model of [plain, yield* withJournal(plain, { file: "runs.jsonl" }), ownWriter]) {
        const error = yield* Effect.flip(minimize(model, { parameters: ba }))
        expect(error.message).toMatch(/takes b as value 2, but .* as value 1.*mapModel/)
      }
    }).pipe(Effect.scoped, Effect.provide(machine)))
})

it.effect("takes a list of other names as captions, and warns if only some differ", () =>
  Effect.gen(function*() {
    const captions = yield* withWarnings(minimize(named, { ...lists, names: ["storage", "exchange"] }))
    expect(captions).toMatchObject({ result: { parameters: { storage: optimum.a } }, warnings: [] })
    const slip = yield* withWarnings(minimize(named, { ...lists, names: ["a", "bb"] }))
    expect(slip.warnings).toEqual([expect.stringMatching(/"bb" .* taken for "b"/)])
    expect((yield* minimize(named, lists)).names).toEqual(["x0", "x1"])
  }))

describe("a batch", () => {
  const echo = namedModel(ab, ({ a, b }) => ({ gotA: a, gotB: b }))

  it.effect("matches the rows of a design by name, also a choice of them, and saves them by name", () =>
    Effect.gen(function*() {
      const rows = latinHypercube({ parameters: ba, samples: 4 }).slice(2)
      const results = yield* runBatch(echo, rows)
      expect(results).toEqual(rows.map(([b, a]) => Either.right({ gotA: a, gotB: b })))
      const [b, a] = rows[0]
      expect(formatBatchCsv(rows, results)).toContain(`run,b,a,gotA,gotB,error\n0,${b},${a},${a},${b},`)
      expect(formatBatchCsv(rows, results, { names: ["a", "b"] })).toContain(`a,b,gotA,gotB,error\n0,${a},${b},${a},`)
    }))

  it("keeps x0 and x1 as the columns of a design from lists", () => {
    const rows = latinHypercube({ lower: [0, 0], upper: [1, 1], names: ["b", "a"], samples: 1 })
    expect(formatBatchCsv(rows, [Either.right(1)])).toMatch(/^run,x0,x1,value/)
  })

  it.effect("takes plain vectors in the order of parameters, and rows by name", () =>
    Effect.gen(function*() {
      expect(yield* runBatch(echo, [[1, 2]], { parameters: ba })).toEqual([Either.right({ gotA: 2, gotB: 1 })])
      const parameters = { t: { tiedTo: "a", factor: 3 }, a: range }
      const results = yield* runBatch(([t, a]) => Effect.succeed(t + a), [{ a: 1 }], { parameters })
      expect(formatBatchCsv([{ a: 1 }], results, { parameters })).toBe("run,t,a,value,error\n0,3,1,4,\n")
    }))
})

it.effect("puts a result's vector in the order of a writer that is called directly", () =>
  Effect.gen(function*() {
    const [row] = latinHypercube({ parameters: ba, samples: 1 })
    yield* templateWriter(ab)("in.txt", row)
    expect((yield* Memory.files)["in.txt"]).toBe(`a = ${row[1]}\nb = ${row[0]}\n`)
  }).pipe(Effect.provide(machine)))

it.effect("makes a failed run of a throw in mapModel", () =>
  Effect.gen(function*() {
    const fragile = mapModel(named, (value) => value < 30 ? value : JSON.parse(""))
    const fit = yield* minimize(fragile, { parameters: ab, target: 1e-8 })
    expect(fit.parameters).toEqual(optimum)
    expect(fit.failures[0].cause).toMatchObject({ _tag: "FunctionFailed" })
  }))

it.effect.each([
  [
    (parameters) => ({ parameterWriter: subParamsNames, writerArgs: [parameters] }),
    "a = 12\n b = 3.00000000000000e+00"
  ],
  [(parameters) => ({ parameterWriter: subParamsNames, writerArgs: [["a", "b"]], parameters }), "a = 12\n b = 3.0000"],
  [(parameters) => ({ parameterWriter: standardParameterWriter, parameters }), "3.00000000000000e+00\n12\n"],
  [
    (parameters) => ({
      parameterWriter: standardParameterWriter,
      parameters,
      writerOptions: { format: (x) => x.toFixed(1) }
    }),
    "12.0"
  ]
])(
  "writes an integer parameter as an integer, unless a format is given (%#)",
  ([writer, text]) =>
    Effect.gen(function*() {
      const parameters = { b: range, a: { lower: 1, upper: 20, integer: true } }
      yield* exeWrapper(wrap("in.nml", { ...writer(parameters), keepParameterFile: true }))({ a: 12, b: 3 })
      expect((yield* Memory.files)["in.nml"]).toContain(text)
    }).pipe(Effect.provide(machine))
)

it("keeps the names of a vector in a plain function", async () => {
  const [row] = latinHypercube({ parameters: ba, samples: 1 })
  const expected = cost({ a: row[1], b: row[0] })
  const f = toPromiseFunction(named)
  expect([await f(row), toSyncFunction(named)(row), await f({ a: 2, b: 8 })]).toEqual([expected, expected, 1])
  await f.dispose()
})
