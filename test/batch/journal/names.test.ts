import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { exeWrapper, namedModel, readJournal, subParamsNames, withJournal } from "effect-partialwrap"
import { layer } from "effect-partialwrap/memory"
import { namelistWriter } from "effect-partialwrap/model-files"
import { readFileSync } from "node:fs"
import { derivedIdentity } from "../../../src/core/model/identity.ts"
import { standard } from "../../wrap/standard.ts"

const file = "runs.jsonl"
/** Holds one run: a = 1, b = 2 and c = 3 gave 123. */
const stored = layer({ files: { [file]: readFileSync(new URL("version1-named.jsonl", import.meta.url), "utf8") } })
const digits = ({ a, b, c }) => 100 * a + 10 * b + c
const open = (names, f) => withJournal(namedModel(names, f), { file, identity: "fixture" })

it.effect("serves and stores runs by name when the parameters have changed their order", () =>
  Effect.gen(function*() {
    const runs = []
    const model = yield* open(["c", "a", "b"], (values) => (runs.push(values), digits(values)))
    expect([yield* model([3, 1, 2]), yield* model([1, 2, 3]), yield* model({ a: 2, b: 3, c: 1 })]).toEqual([
      123,
      231,
      231
    ])
    expect(runs).toEqual([{ a: 2, b: 3, c: 1 }])
    expect(yield* readJournal(file)).toMatchObject({
      names: ["a", "b", "c"],
      runs: [{ x: [1, 2, 3] }, { x: [2, 3, 1] }]
    })
  }).pipe(Effect.scoped, Effect.provide(stored)))

it.effect("refuses a model with other parameters, and lets go of the file", () =>
  Effect.gen(function*() {
    expect((yield* Effect.flip(open(["b", "c", "d"], digits))).message).toMatch(/runs of a, b, c, but .* has b, c, d/)
    expect(yield* (yield* open(["a", "b", "c"], () => 0))([1, 2, 3])).toBe(123)
  }).pipe(Effect.scoped, Effect.provide(stored)))

it.effect("records the names in a new file", () =>
  Effect.gen(function*() {
    yield* open(["b", "a"], digits)
    expect((yield* readJournal(file)).names).toEqual(["b", "a"])
  }).pipe(Effect.scoped, Effect.provide(layer())))

it.each([
  (given) => ({ parameterWriter: namelistWriter(given) }),
  (given) => ({ parameterWriter: subParamsNames, writerArgs: [given] })
])("has one identity for a list of names and a record, whatever its bounds (%#)", async (writer) => {
  const forms = [["k"], { k: { lower: 0, upper: 1 } }, { k: { value: 5 } }, ["j"]]
  const identities = await Promise.all(
    forms.map((given) => derivedIdentity(exeWrapper({ ...standard, ...writer(given) })))
  )
  expect(identities.map((identity) => identity === identities[0])).toEqual([true, true, true, false])
})
