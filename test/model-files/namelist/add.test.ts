import { expect, it } from "@effect/vitest"
import { Effect, Either, FastCheck } from "effect"
import { join } from "node:path"
import * as Nml from "../../../src/model-files/namelist/index.ts"
import { folderWith, realLayers, textOf } from "../../support/machine.ts"
import { historyCase } from "./cases.ts"
import { type Changes, patch, read } from "./support.ts"

const add = (text: string, changes: Changes, options?: Nml.NamelistPatchOptions) =>
  patch(text, changes, { add: true, ...options })

it("is off by default, and the message names it", () =>
  expect(() => patch("&g cd = 1. /", { dc: 2 })).toThrow(/nearest name is "cd".*add: true/))

it.each<[string, Changes, string]>([
  ["&g\n   a = T ! note\n!---\n/\n", { Cd: 0.5, b: false }, "&g\n   a = T ! note\n!---\n   Cd = 0.5\n   b = F\n/\n"],
  [" &G\r\n a=1,\r\n &\r\n", { "H.b": 0.5 }, " &G\r\n a=1,\r\n &\r\n &H\r\n b=0.5,\r\n &\r\n"],
  ['$g\n\ta = "x"\n$END', { "h.b": "y" }, '$g\n\ta = "x"\n$END\n$h\n\tb = "y"\n$END\n'],
  ["&g a = 1/", { b: 0.5, n: 2 }, "&g a = 1 b = 0.5 n = 2 ! any number\n /"],
  ["! only overrides", { "g.a": 0.5 }, "! only overrides\n&g\n a = 0.5\n/\n"],
  ["&g\n/\n&h ! cut", { "k.a": true, "h.b": true }, "&g\n/\n&h ! cut\n b = .true.\n/\n&k\n a = .true.\n/\n"],
  ["&h\n&g\n/\n", { "h.b": 0.5 }, "&h\n b = 0.5\n/\n&g\n/\n"],
  ["&g /\n", { "g(1).a": 0.5, "g(2).a": 1.5 }, "&g a = 0.5 /\n&g\n a = 1.5\n/\n"],
  ["&g\n&\n", { "h.a": 0.5 }, "&g\n&\n&h\n a = 0.5\n &\n"],
  ["&g /", { "h.a": null, b: [] }, "&g /"]
])("adds to %j in its style", (text, changes, expected) => {
  expect(add(text, changes)).toBe(expected)
  expect(add(expected, changes)).toBe(expected)
})

it.each<[Changes, string, Nml.NamelistPatchOptions?]>([
  [{ x: [1, null, 2.5] }, "x = 1.0, 1*, 2.5"],
  [{ "x(0)": 0.5, "x(3:4)": [1.5, 2.5] }, "x(0) = 0.5 x(3:4) = 1.5, 2.5"],
  [{ m: [[0.5], [1.5]] }, "m(0,0) = 0.5 m(1,0) = 1.5", { startIndex: { m: 0 } }],
  [{ f: [["a", 0.5], ["b", 1.5]] }, "f(1) = 'a', 0.5 f(2) = 'b', 1.5"],
  [{ "p(2)": [0.5, 1.5] }, "p(2) = 0.5, 1.5", { records: { p: true } }],
  [{ "p(2)%x": 1 }, "p(2)%x = 1.0", { reals: ["g.p%x"] }],
  [{ x: 0.25 }, "x = 0.25", { round: true }],
  [{ x: [0.5, 1.5] }, "x = 0,5; 1,5", { decimal: "," }]
])("spells %j", (changes, expected, options) => expect(add("&g /", changes, options)).toBe(`&g ${expected} /`))

it.each<[string, Changes, string]>([
  ["&a /\n&b /", { x: 1 }, '"a.x" or "b.x"'],
  ["&a /\n&a /", { "a.x": 1 }, '"a(1).x" or "a(2).x"'],
  ["", { "a.y": 1, x: 1 }, "which group"],
  ["&a /", { "a(3).x": 1 }, "next group is a(2)"],
  ["&a /", { "end.x": 1 }, "closes a group"],
  ["&a /", { "a.x y": 1 }, "Write a name as"],
  ["&a /", { x: [1, 2], "X(2)": 3 }, "another of the names"],
  ["&a /", { "x(1:2)": [1, 2, 3] }, "more values"],
  ["&a /", { "x(1)": [1, 2] }, "one element"],
  ["&a p%x = 1 /", { p: 1 }, "both whole and by component"],
  ["&a n = 1 /", { n: 0.5 }, "is an integer"],
  ["x,y\n1,2\n", { "a.x": 1 }, "no namelist group"]
])("refuses in %j to add %j", (text, changes, message) => expect(() => add(text, changes)).toThrow(message))

it.each(["utf8", "utf16le", "latin1"] as const)("adds in %s", (encoding) => {
  const saved = (added: string) =>
    new Uint8Array(Buffer.from(`${encoding === "latin1" ? "" : "\ufeff"}&g ! °C\n${added}/\n`, encoding))
  expect(Nml.patchNamelistText(saved(""), { s: "é" }, { add: true })).toEqual(Either.right(saved(" s = 'é'\n")))
})

it.scopedLive("lets a writer give a fraction after a whole number", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith({ "in.nml": "&g\n/\n" })
    const write = Nml.namelistWriter(["cd", "h.n"], { add: true })
    for (const x of [[1, 2], [0.5, 3], [2, 4]]) yield* write(join(folder, "in.nml"), x)
    expect(textOf(folder, "in.nml")).toBe("&g\n cd = 2.0 ! any number\n/\n&h\n n = 4 ! any number\n/\n")
  }).pipe(Effect.provide(realLayers[0][1])))

it("reads back a series of patches, and piles up nothing when it is repeated", () =>
  FastCheck.assert(
    FastCheck.property(historyCase, ({ expected, patches, text }) => {
      const addAll = (start: string) => patches.reduce((before, changes) => add(before, changes), start)
      const once = addAll(text)
      expect(addAll(once).split("=").length).toBe(once.split("=").length)
      const { f, k = -1, m, r = -1 } = read(once, { shape: { m: [2, 2] } }).g
      const cell = (table: unknown, i: number, j: number) =>
        (table as Array<Array<unknown>> | undefined)?.[i]?.[j] ?? -1
      expect([k, r]).toEqual([expected.k, expected.r])
      expect([cell(m, 0, 0), cell(m, 1, 0), cell(m, 0, 1), cell(m, 1, 1)]).toEqual(expected.m)
      expect([0, 1, 2].map((at) => cell(f, at, 1))).toEqual(expected.f.map((record) => record[1]))
    }),
    { seed: 15, numRuns: 100 }
  ))
