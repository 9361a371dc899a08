import { describe, expect, it } from "@effect/vitest"
import { Effect, Either, FastCheck } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { join } from "node:path"
import * as Nml from "../../../src/model-files/namelist/index.ts"
import { folderWith, realLayers, textOf } from "../../support/machine.ts"
import { patchCase, SIZE } from "./cases.ts"
import { type Changes, patch, read } from "./support.ts"

describe("parseNamelist", () => {
  it.each<[string, unknown]>([
    ["X = 1d2, y=.T. s='it''s ! /' c=(1, -2.5)", { x: 100, y: true, s: "it's ! /", c: { re: 1, im: -2.5 } }],
    ["x = 2*1.5, , 2*, 4 y =", { x: [1.5, 1.5, null, null, null, 4], y: null }],
    ["x = 1, 2, 3 x(2) = 9 x = , , 8", { x: [1, 9, 8] }],
    ["x(3) = 1 y(0:1) = 1, 2 z(3:1:-1) = 1, 2, 3", { x: [null, null, 1], y: [1, 2], z: [3, 2, 1] }],
    ["m(1:2, 1:2) = 1, 2, 3, 4", { m: [[1, 3], [2, 4]] }],
    ["a(2)%b = 1, 2 a(1)%c%d = t", { a: [{ c: { d: true } }, { b: [1, 2] }] }],
    ["a = .TRUE.., b = .f.x c = .foo", { a: true, b: false, c: ".foo" }],
    ["t = t f = 1-2 n = 9007199254740993", { t: true, f: 0.01, n: 9007199254740993n }],
    ["constructor%prototype%x = 1", { constructor: { prototype: { x: 1 } } }]
  ])("reads %s", (body, g) => expect(read(`&G ${body} /`)).toEqual({ g }))

  it("numbers repeated groups and passes over prose", () =>
    expect(read("R&D run's title\r$a x=1 $end\r! &b x=1 /\r&A x=2 &END")).toEqual({
      "a(1)": { x: 1 },
      "a(2)": { x: 2 }
    }))

  it("gives no garbled text, but passes over it in comments", () => {
    const withWord = (text: string) => Buffer.from(text.replace("@", "\xcf\xee\xf7\xe2\xe0"), "latin1")
    expect(() => read(withWord("&g\ns = '@' /"))).toThrow(/line 2: .*Set encoding/)
    expect(read(withWord("&g s = '@' /"), { encoding: "windows-1251" })).toEqual({ g: { s: "Почва" } })
    expect(read(withWord("&g x = 1 ! @\n/"))).toEqual({ g: { x: 1 } })
  })

  it("reads decimal commas on request", () =>
    expect(read("&g x = 1,5; 2,5 /", { decimal: "," })).toEqual({ g: { x: [1.5, 2.5] } }))

  it.each([
    ["x = 999999999*0 /", "repeat count"],
    ["x(999999999) = 0 /", "limit"],
    ["__proto__%x = 1 /", "Fortran name"],
    ["x = 1", "no closing"],
    ["x = 1, ! a\n 2 /", "standardLists"],
    ["x = ! a\n 1, 2 /", "standardLists"],
    ["x = 1\n , 2 /", "standardLists"],
    ["x = 'a /", "never closed"],
    ["x = 1/2 /", "would end the group"],
    ["x = 1.2.3 /", "not a Fortran value"],
    ["x = 1 metres /", "stray word"],
    ["x = 1,5; 2,5 /", "decimal"],
    ["x(1:2) = 1, 2, 3 /", "more values"],
    ["m = 1, 2, 3 m(1, 2) = 5 /", "declared shape"],
    ["x = 1, 2 x(0) = 5 /", "startIndex"],
    ["s(1:2) = 'ab' /", "part of a string"]
  ])("refuses %s", (body, message) => expect(() => read(`&g ${body}`)).toThrow(message))
})

describe("patchNamelistText", () => {
  it.each<[string, Changes, string, Nml.NamelistPatchOptions?]>([
    ["x = 1, 2 ! two\n", { x: [3, 4, 5] }, "x = 3, 4, 5 ! two\n"],
    ["x = 1, 2, 3, y = 1", { x: [9] }, "x = 9, y = 1"],
    ["x = 1", { x: [7, 8] }, "x = 7, 8"],
    ["x(1) = 1\nx(2) = 2", { x: [3, 4, 5] }, "x(1) = 3\nx(2) = 4 x(3) = 5"],
    ["x = 3*0", { "G.X(2)": 5 }, "x = 0, 5, 0"],
    ["q(1) = 1, 2, 3", { "q(3)": 5 }, "q(1) = 1, 2, 5"],
    ["x = 1, ! a\n 2", { "x(2)": 3 }, "x = 1, ! a\n 3", { standardLists: true }],
    ["x = 1 x = 2", { x: 3 }, "x = 1 x = 3"],
    ["x = 1, 2.5", { "x(1:2)": [0.5, 2] }, "x = 0.5, 2.0"],
    ["x = 1 y = 1", { x: -2.5, y: 2 }, "x = -3 y = 2.0", { round: true, reals: ["g.y"] }],
    ["x = 1, 2", { "x(0)": 5 }, "x = 5, 2", { startIndex: { x: 0 } }],
    ["x = 1,5; 2,5", { "x(2)": 0.25 }, "x = 1,5; 0,25", { decimal: "," }],
    ['s = "a" l = T', { s: '"/', l: false }, 's = """/" l = F'],
    ["m(1:2,1:2) = 4*0", { m: [[1, 2], [3, 4]] }, "m(1:2,1:2) = 1, 3, 2, 4"],
    ["m = 1, 2, 3 m(1, 2) = 5 k = 1", { k: 2 }, "m = 1, 2, 3 m(1, 2) = 5 k = 2"]
  ])(
    "changes %j",
    (body, changes, expected, options) => expect(patch(`&g ${body} /`, changes, options)).toBe(`&g ${expected} /`)
  )

  const groups = "&a x = 1 list = 1, 2 /\n&b x = 2 /\n&b x = 3 /"
  it("addresses one of repeated groups", () =>
    expect(patch(groups, { "b(2).x": 4 })).toBe(groups.replace("x = 3", "x = 4")))

  it.each<[Changes, string]>([
    [{ x: 1 }, '"a.x" or "b(1).x"'],
    [{ "b.x": 1 }, "2 groups"],
    [{ "a.lsit": 1 }, 'nearest name is "a.list"'],
    [{ "a.x": 0.5 }, 'reals: ["a.x"]'],
    [{ "a.x": "1" }, "takes an integer"],
    [{ list: 1 }, "is an array"],
    [{ "list(0)": 1 }, "counts from 1"],
    [{ list: [1], "list(2)": 1 }, "another of the names"]
  ])("refuses %j", (changes, message) => expect(() => patch(groups, changes)).toThrow(message))

  it.each(["utf8", "utf16le", "latin1"] as const)("keeps the bytes of %s", (encoding) => {
    const saved = (x: string) =>
      new Uint8Array(Buffer.from(`${encoding === "latin1" ? "" : "\ufeff"}&g ! °C\r\n x = ${x}\r/`, encoding))
    expect(Nml.patchNamelistText(saved("1."), { x: 2.5 })).toEqual(Either.right(saved("2.5")))
  })

  it("reads back what it patched", () =>
    FastCheck.assert(
      FastCheck.property(patchCase, ({ after, changes, text }) => {
        const { k, x, z } = read(patch(text, changes)).g
        expect([k, z, Array.from({ length: SIZE }, (_, at) => [x].flat()[at] ?? -1)]).toEqual([7, 8, after])
      }),
      { seed: 5, numRuns: 500 }
    ))
})

describe("files", () => {
  const layer = realLayers[0][1]
  it.scopedLive("couples a program, with a pid", () =>
    Effect.gen(function*() {
      const cwd = yield* folderWith({ "in.nml": "&g a = 1.0 v = 3*0.0 /" })
      const f = exeWrapper({
        command: ["sh", "-c", "cp in.nml.$0 out.nml.$0"],
        cwd,
        pid: true,
        parameterFile: "in.nml",
        parameterWriter: Nml.namelistWriter(["a", "g.v(2)"]),
        outputFile: "out.nml",
        outputReader: Nml.namelistReader(["v", "a"])
      })
      expect(yield* f([0.1, 1e-30])).toEqual([0, 1e-30, 0, 0.1])
      expect(textOf(cwd, "in.nml")).toBe("&g a = 1.0 v = 3*0.0 /")
    }).pipe(Effect.provide(layer)))

  it.scopedLive("makes all changes or none, and never reads a gap as a number", () =>
    Effect.gen(function*() {
      const file = join(yield* folderWith({ "in.nml": "&g a = 1 v = 1,,3 /" }), "in.nml")
      yield* Nml.patchNamelist(file, { a: 2 })
      expect((yield* Effect.flip(Nml.patchNamelist(file, { a: 3, b: 1 })))._tag).toBe("UnknownName")
      expect(yield* Nml.readNamelist(file)).toEqual({ g: { a: 2, v: [1, null, 3] } })
      expect(yield* Nml.namelistReader("v(3)")(file)).toBe(3)
      expect(yield* Effect.flip(Nml.namelistReader(["v"])(file))).toMatchObject({ _tag: "UnreadableContent", file })
    }).pipe(Effect.provide(layer)))
})
