import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { join } from "node:path"
import * as Nml from "../../../src/model-files/namelist/index.ts"
import { folderWith, realLayers } from "../../support/machine.ts"
import { type Changes, patch, read } from "./support.ts"

const readNumbers = (text: string, names: Array<string>) =>
  Effect.gen(function*() {
    const file = join(yield* folderWith({ "in.nml": text }), "in.nml")
    return yield* Nml.namelistReader(names)(file)
  }).pipe(Effect.provide(realLayers[0][1]), Effect.catchAll((error) => Effect.succeed(error.message)))

describe("# lines", () => {
  it.each<[string, unknown]>([
    ["x = 1.,\n# x = 2.,\n", { x: 1 }],
    ["# it's / a note &h\r x = 1\r", { x: 1 }],
    ["x = 1, 2,\n# 3, 4, ! old\n  # 5,\n 6,\n#\n", { x: [1, 2, 6] }],
    ["x =\n# 1,\n 2\n", { x: 2 }],
    ["s = 'a # b' c = #fff\n", { s: "a # b", c: "#fff" }]
  ])("reads %j", (body, g) => expect(read(` &G\n${body} &\n`)).toEqual({ g }))

  it("opens no group", () => expect(read("\ufeff# &a x = 1 /\n&b /\n#&c\n# y = 1\n# &")).toEqual({ b: {} }))

  it.each(["x = 1, # x = 2", "x = 1, #note", "x = # x = 2"])(
    "refuses %s",
    (body) => expect(() => read(`&g ${body}\n/`)).toThrow("only at the start of a line")
  )

  it("keeps them when a list is cut short", () =>
    expect(patch("&g x = 1,\n# 2, 3;\n 4\n/", { x: [5] })).toBe("&g x = 5\n# 2, 3;\n \n/"))

  it("breaks only the lines that a patch makes too long for MITgcm", () => {
    const x = Array.from({ length: 30 }, (_, at) => at / 7)
    const long = ` y = ${"1, ".repeat(80)}`
    const patched = patch(` &G\n${long}\n x = 30*0., z = 1,\n &\n`, { x })
    expect(patched.split("\n").filter((line) => line.length > 200)).toEqual([long])
    expect(read(patched).g).toMatchObject({ x, z: 1 })
    expect(patch("&g x = 30*0. /", { x })).not.toContain("\n")
  })
})

describe("an opening that is never closed", () => {
  it.each(["&a x = 1 /\n&b", "&a x = 1 /\n &a ! again\n# note\n", "&b\n&a x = 1 /"])(
    "is no group in %j",
    (text) => expect(read(text)).toEqual({ a: { x: 1 } })
  )

  it.each(["&a\n", "&a x = 1 /\n&b y = 1", "&b y = 1\n&a x = 1 /"])(
    "is refused in %j",
    (text) => expect(() => read(text)).toThrow("no closing")
  )
})

describe("records", () => {
  it.each<[string, unknown, Nml.NamelistOptions?]>([
    ["f = 'a', 24, .true.", ["a", 24, true]],
    ["f(3) = 'a', 1", [null, null, ["a", 1]]],
    ["f(2) = 'b' f(1) = 'a', , t f(1) = , 5", [["a", 5, true], ["b"]]],
    ["f(1) = 'a', 'm' f(2) = 'b', 's'", [["a", "m"], ["b", "s"]]],
    ["f(1) = 'a', 'b' f(3) = 'c', 'd'", ["a", "b", "c", "d"]],
    ["f(1,1) = 'a', 'b' f(1,2) = 'c', 'd'", [["a", "c"], ["b", "d"]]],
    ["f(1,2) = 'a', 1", [[null, ["a", 1]]]],
    ["f(0) = 'a', 1 f(1) = 'b', 2", [["a", 1], ["b", 2]]],
    ["f(2)%s(1) = 'a', 1", [null, { s: [["a", 1]] }]],
    ["f(1) = 1, 2 f(2)%n = 3", [[1, 2], { n: 3 }]],
    ["f(1) = 1, 2 f(2) = 3, 4", [[1, 2], [3, 4]], { records: { F: true } }],
    ["f(1) = 1, 2 f(2) = 3, 4", [1, 3, 4], { records: { f: false } }]
  ])("reads %s", (body, f, options) => expect(read(`&g ${body} /`, options)).toEqual({ g: { f } }))

  it.each([
    ["f(1) = 1., 2. f(2) = 3., 4., 5.", 'records: { "f": true }'],
    ["f(1) = 3*0. f(3) = 3*1.", 'records: { "f": true }'],
    ["f = 'a', 1, 'b', 2 f(2) = 'c'", "size of a record"],
    ["f(2:) = 'a', 1, 'b', 2", "size of a record"],
    ["f(1) = 'a', 1 f(1)%n = 2", "both whole and by component"],
    ["f%n = 2 f = 'a', 1", "both whole and by component"]
  ])("refuses %s", (body, message) => expect(() => read(`&g ${body} /`)).toThrow(message))

  const two = "f(1) = 'a', 1., 7 f(2) = 'b', 2, 8"
  it.each<[string, Changes, string]>([
    [two, { "f(2,2)": 0.5, "f(1,3)": 9 }, "f(1) = 'a', 1., 9 f(2) = 'b', 0.5, 8"],
    [two, { "f(1)": ["c", 3] }, "f(1) = 'c', 3.0 f(2) = 'b', 2, 8"],
    [two, { "f(2,4)": true, "f(3,2)": 4 }, `${two}, .true. f(3) = 1*, 4.0`],
    ["s = 'a', 24", { "s(2)": 6, "s(4)": "x" }, "s = 'a', 6 s = 1*, 1*, 1*, 'x'"],
    ["f(1) = 'a', 1 f(1)%n = 2", { "f(1)%n": 3 }, "f(1) = 'a', 1 f(1)%n = 3"]
  ])("patches %s with %j", (body, changes, expected) => expect(patch(`&g ${body} /`, changes)).toBe(`&g ${expected} /`))

  it.each<[string, Changes, string]>([
    [two, { "f(2)": 1 }, "as in f(1,2)"],
    [two, { "f(1:2)": [1, 2] }, "array of records"],
    [two, { "f(1,3)": 0.5 }, "is an integer"],
    [two, { "f(3,999999999)": 1 }, "limit"],
    ["f(1)%n = 2 f(1) = 'a', 1", { "f(1)%n": 3 }, "both whole and by component"],
    ["s = 'a', 24", { "s(1,2)": 3 }, "2 indices"]
  ])("refuses in %s to patch %j", (body, changes, message) => {
    expect(() => patch(`&g ${body} /`, changes)).toThrow(message)
  })

  it.scopedLive("gives a reader fields", () =>
    Effect.gen(function*() {
      expect(yield* readNumbers(`&g ${two} /`, ["f(2,2)", "f(1,2:3)", "f(:,3)"])).toEqual([2, 1, 7, 7, 8])
    }))
})

describe("an element of an array that the file gives as a flat list", () => {
  const flat = "&g\n  a = 3*1.5, 4, ! by column\n  k = 1\n/\n"
  const patched = patch(flat, { "a(2,1)": 9 })

  it("is set by an assignment that follows the list", () =>
    expect(patched).toBe("&g\n  a = 3*1.5, 4, ! by column\n  a(2,1) = 9.0,\n  k = 1\n/\n"))

  it("is changed in place from then on", () =>
    expect(patch(patched, { "a(2,1)": 8 })).toBe(patch(flat, { "a(2,1)": 8 })))

  it("is not changed where the list overrides it", () =>
    expect(patch("&g a(2,1) = 7 a = 1, 2 /", { "a(2,1)": 8 })).toBe("&g a(2,1) = 7 a = 1, 2 a(2,1) = 8 /"))

  it.each<Changes>([{ "a(2,1)": null }, { a: [[1]] }])(
    "refuses %j, which the list would outlast",
    (changes) => expect(() => patch(patched, changes)).toThrow("declared shape")
  )

  it("is read and patched in place once the shape is given", () => {
    const options = { shape: { A: [2, 2] } }
    expect(read(patched, options).g.a).toEqual([[1.5, 1.5], [9, 4]])
    expect(read("&g a(:,:) = 1, 2, 3 /", { ...options, startIndex: { a: 0 } }).g.a).toEqual([[1, 3], [2]])
    expect(patch(flat, { "a(1,2)": 9 }, options)).toBe(flat.replace("3*1.5", "2*1.5, 9.0"))
    expect(() => patch(flat, { "a(3,1)": 9 }, options)).toThrow("past an extent")
  })

  it.each<[string, Array<number>, string]>([
    ["a = 5*0", [2, 2], "more values"],
    ["a(1,1) = 1, 2, 3", [2, 2], "past an extent"],
    ["a(1) = 1", [2, 2], "shape gives 2"],
    ["a = 1", [0], "list of extents"]
  ])("refuses %s with the shape %j", (body, a, message) => {
    expect(() => read(`&g ${body} /`, { shape: { a } })).toThrow(message)
  })

  it.scopedLive("reads back, and the rest of the list does not", () =>
    Effect.gen(function*() {
      expect(yield* readNumbers(patched, ["a(2,1)", "k"])).toEqual([9, 1])
      for (const name of ["a", "a(1,1)", "a(2,:)"]) {
        expect(yield* readNumbers(patched, [name])).toMatch("declared shape")
      }
      expect(() => read(patched)).toThrow("declared shape")
    }))
})
