import { expect, it } from "@effect/vitest"
import { Effect, FastCheck } from "effect"
import * as ds from "effect-partialwrap/dataset"
import { globMatcher } from "../../../src/data/dataset/glob.ts"
import { listsOf, messageOf, series, weather } from "./support.ts"

const grid = ds.make({
  variables: {
    flow: { dims: ["time", "site"], data: [[1, 2], [3, null], [5, 6]] },
    site: { dims: ["site"], data: ["a", "b"] },
    unread: { dims: ["site", "time"], data: undefined, dtype: "int8", shape: [2, 3] }
  }
})

it("make checks and copies its input", () => {
  const values = Float32Array.of(1, 2)
  const made = ds.make({ variables: { x: values } })
  values[0] = 9
  expect(made.variables.x).toMatchObject({ dims: ["x_1"], dtype: "float32", data: { data: Float32Array.of(1, 2) } })
  expect(ds.make(grid)).toEqual(grid)
  expect(() => series({ a: [1], b: [1, 2] })).toThrow('Dimension "time" of "b" has length 2')
  expect(() => series({ a: [[1]] })).toThrow('Variable "a": The shape [1,1] needs a list of 2')
  expect(() => ds.make({ time: [1] } as never)).toThrow('not "time"')
  expect(() => ds.make({ variables: { a: { data: 1, attrs: {} } as never } })).toThrow('not "attrs"')
  expect(() => ds.make({ attributes: { a: {} as never } })).toThrow('Attribute "a"')
})

it.effect("select takes indices, lists, masks, ranges and arrays", () =>
  Effect.gen(function*() {
    const chosen = yield* grid.pipe(ds.select({ time: [-1, 1], site: 1 }))
    expect(listsOf(chosen)).toEqual({ flow: [6, null], site: "b", unread: undefined })
    expect(chosen.variables.unread).toMatchObject({ dims: ["time"], shape: [2] })
    const flow = (selector: ds.Selector) => Effect.map(ds.select(grid, selector), (d) => listsOf(d).flow)
    expect(yield* flow({ time: { step: -2 }, site: ds.NdArray.from([true, false]) })).toEqual([[5], [1]])
    expect(yield* flow({ time: ds.NdArray.from([2n]) })).toEqual([[5, 6]])
    expect(yield* flow({ time: [] })).toEqual([])
    expect(yield* messageOf(flow({ time: 3 }))).toContain('3 is no index of dimension "time"')
    expect(yield* messageOf(flow({ time: [true] }))).toContain("The mask has length 1")
    expect(yield* messageOf(flow({ time: new Date() as never }))).toContain("is selected by an index")
    expect(yield* messageOf(flow({ site: ds.NdArray.from([true, null]) }))).toContain("no index")
  }))

it.effect("setters keep the dataset consistent", () =>
  Effect.gen(function*() {
    expect(yield* messageOf(ds.var(weather, "temperature", [1, 2]))).toContain("must have length 3")
    expect(yield* messageOf(ds.dims(grid, "flow", ["site", "time"]))).toContain("must have length 3")
    expect(yield* messageOf(ds.type(series({ a: [1.5] }), "a", "int32"))).toContain("1.5, which does not fit int32")
    expect(yield* messageOf(ds.type(grid, "unread", "double" as never))).toContain("none of the types")
    expect(yield* messageOf(ds.meta(weather, "time", { ".size": [4] }))).toContain("size [3], not [4]")
    expect(yield* messageOf(ds.attr(weather, "units", "K", { variable: "time" } as never))).toContain('not "variable"')
    expect(yield* ds.dims(yield* ds.dims(grid, "flow", null), "flow")).toEqual(["flow_1", "flow_2"])
    const added = yield* ds.var(weather, "rain", { dims: ["time"], data: [0, 1, 0], attributes: { units: "mm" } })
    expect(yield* ds.attrs(yield* ds.var(added, "rain", [2, 2, 2]), "rain")).toEqual({ units: "mm" })
    expect(yield* ds.attrs(yield* ds.attrs(weather, undefined, { n: 1 }))).toEqual({ title: "Temperature data", n: 1 })
  }))

it.effect("metadata survives being got and set, whatever the names", () =>
  Effect.gen(function*() {
    const odd = ds.make({ variables: { ".": { data: 1, attributes: { ".dims": "mine", "\\": 2 } } } })
    for (const d of [odd, grid]) expect(yield* ds.meta(d, undefined, yield* ds.meta(d))).toEqual(d)
    const named = yield* ds.rename(weather, "time", "__proto__")
    expect([ds.vars(named), yield* ds.dims(named)]).toEqual([["__proto__", "temperature"], ["__proto__"]])
    expect(yield* ds.withMode(ds.var(weather, "constructor"), "soft")).toBeUndefined()
  }))

it.effect("renames lose nothing", () =>
  Effect.gen(function*() {
    expect(yield* messageOf(ds.rename(weather, "time", "temperature"))).toContain("already a variable")
    expect(yield* messageOf(ds.renameAttr(weather, "units", "long_name", { var: "time" }))).toContain("already")
    expect(yield* messageOf(ds.renameDim(grid, "time", "site"))).toContain("of length 2")
    const bounded = series({ time: [1], edges: [0] }, { time: { bounds: "edges" } })
    expect(yield* ds.attr(yield* ds.rename(bounded, "edges", "e"), "bounds", { var: "time" })).toBe("e")
  }))

it.effect("find looks among variables, dimensions and attributes", () =>
  Effect.gen(function*() {
    expect(yield* ds.find(weather, "attr", "[!l]*", { var: "time" })).toBe("units")
    expect(yield* ds.findall(grid, "dim", "????")).toEqual(["site", "time"])
    expect(yield* ds.findall(grid, "var", "x*")).toEqual(["x*"])
    expect(yield* messageOf(ds.find(weather, "var", "t*"))).toContain("matches temperature, time")
    const has = (full: boolean) => ds.withMode(ds.require(grid, "var", "unread", { full }), "soft")
    expect([yield* has(false), yield* has(true)]).toEqual([false, true])
  }))

it("globs match as the equivalent regular expression does", () => {
  const pieces = { a: "a", ".": "\\.", "*": ".*", "?": ".", "[a-b]": "[ab]", "[!a]": "[^a]", "[]-]": "[\\]-]" }
  const pattern = FastCheck.array(FastCheck.constantFrom(...Object.entries(pieces)), { maxLength: 5 })
  const name = FastCheck.array(FastCheck.constantFrom(..."ab.]-😀"), { maxLength: 4 }).map((list) => list.join(""))
  FastCheck.assert(
    FastCheck.property(pattern, name, (parts, text) =>
      globMatcher(parts.map(([glob]) => glob).join(""))(text) ===
      new RegExp(`^${parts.map(([, source]) => source).join("")}$`, "u").test(text)),
    { seed: 1, numRuns: 2000 }
  )
  expect([globMatcher("a[")("a["), globMatcher(`${"*a".repeat(200)}b`)("a".repeat(999))]).toEqual([true, false])
})
