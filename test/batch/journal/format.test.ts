import { expect, it } from "@effect/vitest"
import { Effect, Either, FastCheck } from "effect"
import { parseJournal, readJournal, withJournal } from "effect-partialwrap"
import { layer, Memory } from "effect-partialwrap/memory"
import { readFileSync } from "node:fs"
import { Scanner } from "../../../src/batch/journal/Scanner.ts"

// Journals in this form exist. Never change the fixture.
const bytes = readFileSync(new URL("version1.jsonl", import.meta.url))
const text = bytes.toString()
const parsed = (content: string | Uint8Array) => Either.getOrThrow(parseJournal(content))
const open = withJournal((x) => Effect.succeed(`new ${x[0]}`), { file: "j", identity: "fixture" })

it("reads version 1", () => {
  const { runs, ...rest } = parsed(bytes)
  expect(rest).toEqual({ identity: "fixture", version: 1, torn: false })
  expect(runs[0]).toMatchObject({ started: 1767225600000, millis: 12 })
  expect(runs.map(({ result, x }) => [x, Either.merge(result)])).toEqual([
    [[1, 2], 0.1 + 0.2],
    [[NaN, -0], -Infinity],
    [[3, 4], { tag: "RunFailed", message: "./model exited with code 3.", details: { exitCode: 3 } }],
    [[5, 6], {
      river: "Léguer",
      q: Float64Array.of(1.5, NaN),
      n: 7n,
      odd: { $number: "NaN" },
      list: [null, true, undefined]
    }],
    [[7, 8], 15]
  ])
})

it.effect.each([
  ["CRLF", text.replaceAll("\n", "\r\n")],
  ["CR", text.replaceAll("\n", "\r")],
  ["a byte-order mark", `\ufeff${text}`],
  ["blank lines and spaces", `\n${text.replaceAll("\n", " \n\t\n ")}`],
  ["no last line end", text.trimEnd()],
  ["zeros after a power cut", `${text}\0\0\0\0`]
])("resumes a file with %s", ([, content]) =>
  Effect.gen(function*() {
    const model = yield* open
    expect(yield* model([5, 6])).toMatchObject({ river: "Léguer" })
    yield* model([9, 9])
    expect(yield* model([9, 9])).toBe("new 9")
    expect((yield* readJournal("j")).runs.slice(0, -1)).toEqual(parsed(text).runs)
  }).pipe(Effect.scoped, Effect.provide(layer({ files: { j: content } }))))

it.effect("answers with the first result of a vector that comes again", () => {
  const again = [
    '{"x":[7,8],"result":16}',
    '{"x":[5,6],"result":"later"}',
    '{"x":[3,4],"result":1}',
    '{"x":[3,4],"result":2}'
  ]
  return Effect.gen(function*() {
    const model = yield* open
    expect(yield* model([7, 8])).toBe(15)
    expect(yield* model([5, 6])).toMatchObject({ river: "Léguer" })
    expect(yield* model([3, 4])).toBe(1)
  }).pipe(Effect.scoped, Effect.provide(layer({ files: { j: `${text}${again.join("\n")}\n` } })))
})

it("keeps every whole line of a file cut at any byte", () => {
  for (let length = 0; length < bytes.length; length++) {
    const wholeLines = bytes.subarray(0, length + 1).filter((byte) => byte === 10).length
    expect(parsed(bytes.subarray(0, length)).runs.length).toBe(Math.max(wholeLines - 1, 0))
  }
})

it("never reads another value after one byte of a run changes", () => {
  const { runs } = parsed(bytes)
  for (let at = bytes.indexOf(10); at < bytes.lastIndexOf("{"); at++) {
    const outcome = parseJournal(Uint8Array.from(bytes, (byte, index) => index === at ? byte ^ 1 : byte))
    if (Either.isRight(outcome)) expect(outcome.right.runs).toEqual(runs)
  }
})

it("finds the same lines whatever the chunks", () => {
  const content = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)
  for (const size of [1, 2, 3, 50]) {
    const lines: Array<string> = []
    const scanner = new Scanner((_, { length, offset }) =>
      lines.push(content.toString("utf8", offset, offset + length))
    )
    for (let at = 0; at < content.length; at += size) scanner.push(content.subarray(at, at + size))
    expect(scanner.end().soundBytes).toBe(content.length)
    expect(lines).toEqual(text.split("\n").slice(1, -1))
  }
})

it.effect.each(
  [
    [text.replace("0.3000", "0.4000"), /j, line 2: .*checksum/],
    [`${text.replace("[3,4]", "[3,4").replaceAll("\n", "\r\n")}{"x":[1`, /line 4: .*not a JSON/],
    [`${text}{"x":[1\n`, /line 7/],
    [text.replaceAll("\n", " "), /line 1/],
    [text.replaceAll("}\n", "}").replace("}", "}\n"), /line 2/],
    [`${text}my notes`, /line 7/],
    [`${text}{"x":[1,null],"result":1}\n`, /line 7: a number is expected/],
    [`${text}{"x":[1,1]}\n`, /line 7: .*result or a failure/],
    [text.replace(`"version":1`, `"version":2`), /version 2.*Update/],
    ["a,b\n1,2\n", /not a journal/],
    ["precious", /not a journal/],
    [`{"format":"other"}`, /not a journal/]
  ] as const
)("refuses damage and leaves the file alone: %#", ([content, message]) =>
  Effect.gen(function*() {
    expect((yield* Effect.flip(open)).message).toMatch(message)
    expect(yield* Memory.files).toEqual({ j: content })
  }).pipe(Effect.scoped, Effect.provide(layer({ files: { j: content } }))))

it("names UTF-16", () => {
  expect(Either.merge(parseJournal(Buffer.from(`\ufeff${text}`, "utf16le")))).toHaveProperty(
    "reason",
    expect.stringContaining("UTF-16")
  )
})

it.effect("gives back any vector and plain value exactly", () =>
  Effect.gen(function*() {
    const key = FastCheck.oneof(FastCheck.string(), FastCheck.constantFrom("$number", "$record", "__proto__"))
    const values = [FastCheck.double(), FastCheck.fullUnicodeString(), FastCheck.bigInt(), FastCheck.float64Array()]
    const odd = FastCheck.constantFrom(NaN, -0, Infinity, "NaN", "\ud800\r\n", null)
    const result = FastCheck.anything({ key, values: [...values, odd], maxDepth: 3 })
    const cases = FastCheck.sample(FastCheck.tuple(FastCheck.double(), result), { seed: 1, numRuns: 150 })
    const xs = cases.map(([value], index) => [index, value])
    const study = (model: (x: ArrayLike<number>) => Effect.Effect<unknown>) =>
      Effect.scoped(
        Effect.flatMap(withJournal(model, { file: "j", identity: "a" }), (f) => Effect.forEach(xs, (x) => f(x)))
      )
    const expected = cases.map(([, result]) => result)
    expect(yield* study((x) => Effect.succeed(expected[x[0]]))).toEqual(expected)
    expect(yield* study(() => Effect.die("run again"))).toEqual(expected)
    expect((yield* readJournal("j")).runs.map(({ x }) => x)).toEqual(xs)
  }).pipe(Effect.provide(layer({}))))
