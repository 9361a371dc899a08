import { FileSystem } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect, Either, FastCheck } from "effect"
import * as P from "effect-partialwrap"
import { Memory } from "effect-partialwrap/memory"
import * as NodePlatform from "effect-partialwrap/node"
import { closeSync, openSync, readFileSync, symlinkSync, truncateSync, utimesSync, writeSync } from "node:fs"
import { describeOn } from "../../support/describeOn.ts"
import { folderWith } from "../../support/machine.ts"
import { withWarnings } from "../../support/warnings.ts"
import { changesOf, file, makeModel, onMemory, resume, runCount, write } from "./support.ts"

const first = (x: Array<number>) => Effect.succeed(x[0])

// Journals in this form exist. Never change the fixture.
const fixture = readFileSync(new URL("version1-fingerprints.jsonl", import.meta.url), "utf8")
const large = Uint8Array.from({ length: 300_001 }, (_, at) => at % 251)
const test = onMemory({ "m/model": "version 2", "m/data/rain.csv": "1,2" })
const fixtureModel = makeModel({ isolate: { link: ["data"] } })
const fixtureOptions = { identity: "fixture", dependsOn: ["large.bin"] }

test("reads fingerprints of version 1", function*() {
  yield* write(file, fixture)
  yield* write("large.bin", large)
  expect(yield* resume(fixtureModel, [1, 2], fixtureOptions)).toEqual([1, 2])
  expect([yield* runCount, (yield* Memory.files)[file]]).toEqual([0, fixture])
  yield* write("m/model", "version 1")
  expect(yield* changesOf(fixtureModel, fixtureOptions)).toEqual(["m/model changed"])
})

it("drops a line of fingerprints that is cut anywhere, and refuses a damaged or newer one", () => {
  const [header, run, update] = fixture.split("\n")
  const parse = (last: string) => P.parseJournal(`${header}\n${run}\n${last}`)
  for (let length = 1; length <= update.length; length++) {
    expect(Either.getOrThrow(parse(update.slice(0, length)))).toMatchObject({
      runs: [{}],
      torn: length < update.length
    })
  }
  const reasonOf = (last: string) => Either.getOrThrow(Either.flip(parse(last))).reason
  expect(reasonOf(update.replace("model", "modem"))).toMatch(/checksum/)
  expect(reasonOf(run + update)).toMatch(/not a JSON object/)
  expect(reasonOf('{"fingerprints":{"version":2}}')).toMatch(/version 2.*Update/)
  expect(reasonOf('{"fingerprints":{"version":1,"sources":[{}]}}')).toMatch(/list of sources/)
})

test("notices any one changed byte in a file of moderate size, although its time is the same", function*() {
  const edit = FastCheck.tuple(FastCheck.integer({ min: 1, max: 600_000 }), FastCheck.nat(), FastCheck.nat(7))
  for (const [at, [length, place, bit]] of FastCheck.sample(edit, { seed: 1, numRuns: 20 }).entries()) {
    const options = { file: `${at}.jsonl`, dependsOn: ["data"] }
    const bytes = new Uint8Array(length)
    yield* write("data", bytes)
    yield* resume(first, [1], options)
    bytes[place % length] ^= 1 << bit
    yield* write("data", bytes)
    expect(yield* changesOf(first, options)).toEqual(["data changed"])
  }
})

test("says so when a folder is past the limits", function*() {
  yield* write("data/top", "1")
  yield* write(`data/${"deep/".repeat(70)}file`, "1")
  const { warnings } = yield* withWarnings(Effect.repeatN(resume(first, [1], { dependsOn: ["data"] }), 1))
  expect(warnings).toEqual([expect.stringMatching(/data has more than .* 64 levels/)])
  yield* write("data/top", "2")
  expect(yield* changesOf(first, { dependsOn: ["data"] })).toEqual(["data/top changed"])
})

describeOn(NodePlatform.layer, "on a disk", (test) => {
  /** A journal that depends on a sparse file, and the bytes that each opening reads. */
  const withLargeFile = (size: number) =>
    Effect.gen(function*() {
      const fs = yield* FileSystem.FileSystem
      const folder = yield* folderWith({ data: "" })
      const data = `${folder}/data`
      truncateSync(data, size)
      let bytesRead = 0
      const open: typeof fs.open = (...args) =>
        Effect.map(fs.open(...args), (handle) =>
          Object.create(handle, {
            read: { value: (buffer: Uint8Array) => (bytesRead += buffer.length, handle.read(buffer)) }
          }))
      const options = { file: `${folder}/runs.jsonl`, dependsOn: [data] }
      yield* resume(first, [1], options)
      const reopen = Effect.map(
        Effect.provideService(Effect.suspend(() => (bytesRead = 0, changesOf(first, options))), FileSystem.FileSystem, {
          ...fs,
          open
        }),
        (changes) => ({
          changes: changes.map((change) => change.slice(folder.length + 1)),
          isCheap: bytesRead < 2 ** 20
        })
      )
      const touch = (seconds: number) => utimesSync(data, seconds, seconds)
      const editMiddle = () => {
        const descriptor = openSync(data, "r+")
        writeSync(descriptor, "x", size / 2)
        closeSync(descriptor)
      }
      return { reopen, touch, editMiddle }
    })

  test("reads a large file only when its time has changed", () =>
    Effect.gen(function*() {
      const { editMiddle, reopen, touch } = yield* withLargeFile(20 * 2 ** 20)
      expect(yield* reopen).toEqual({ changes: [], isCheap: true })
      touch(1000)
      expect(yield* reopen).toEqual({ changes: [], isCheap: false })
      expect(yield* reopen).toEqual({ changes: [], isCheap: true })
      editMiddle()
      expect((yield* reopen).changes).toEqual(["data changed"])
    }))

  test("never reads a huge file, and goes by its time", () =>
    Effect.gen(function*() {
      const { editMiddle, reopen, touch } = yield* withLargeFile(2 ** 36)
      expect(yield* reopen).toEqual({ changes: [], isCheap: true })
      editMiddle()
      touch(1000)
      expect(yield* reopen).toEqual({ changes: ["data touched"], isCheap: true })
    }))

  test("follows links, but not in a circle", () =>
    Effect.gen(function*() {
      const folder = yield* folderWith({ "data/a": "1", "elsewhere/b": "2" })
      symlinkSync("..", `${folder}/elsewhere/up`)
      symlinkSync("../elsewhere", `${folder}/data/link`)
      const options = { file: `${yield* folderWith()}/runs.jsonl`, dependsOn: [`${folder}/data`] }
      expect((yield* withWarnings(resume(first, [1], options))).warnings).toEqual([])
      truncateSync(`${folder}/elsewhere/b`)
      expect(yield* changesOf(first, options)).toEqual([`${folder}/data/link/b changed`])
    }))
})
