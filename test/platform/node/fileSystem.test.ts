import { Error, FileSystem } from "@effect/platform"
import { NodeFileSystem } from "@effect/platform-node"
import { expect } from "@effect/vitest"
import { Effect } from "effect"
import { execFileSync } from "node:child_process"
import { readdirSync, symlinkSync } from "node:fs"
import { fileSystemLayer } from "../../../src/platform/node/fileSystem.ts"
import { describeOn } from "../../support/describeOn.ts"
import { folderWith, textOf } from "../../support/machine.ts"

describeOn(fileSystemLayer, "the tuned FileSystem", (test) => {
  const setUp = (files?: Record<string, string>) => Effect.all({ fs: FileSystem.FileSystem, at: folderWith(files) })

  test("words its errors as the stock one does", () =>
    Effect.gen(function*() {
      const at = yield* folderWith({ file: "" })
      const outcomes = Effect.flatMap(
        FileSystem.FileSystem,
        (fs) =>
          Effect.forEach([`${at}/absent/x`, `${at}/file/x`, `${at}/nul\0`], (path) =>
            Effect.forEach(
              [fs.exists, fs.readLink, fs.readFile, fs.stat, fs.remove, fs.makeDirectory, fs.realPath],
              (call: (path: string) => Effect.Effect<unknown, Error.PlatformError>) =>
                Effect.catchAll(
                  call(path),
                  (error) =>
                    Effect.succeed([Error.isPlatformError(error), error._tag, error.message, Object(error.cause).code])
                )
            ))
      )
      expect(yield* outcomes).toEqual(yield* Effect.provide(outcomes, NodeFileSystem.layer))
    }))

  test("lets a timeout end a loop of file calls", () =>
    Effect.gen(function*() {
      const { at, fs } = yield* setUp()
      // Without Effect's own yields, only the file system can let the timer fire.
      const loop = Effect.withMaxOpsBeforeYield(
        Effect.whileLoop({
          while: () => true,
          body: () => fs.exists(at),
          step: () => {}
        }),
        Infinity
      )
      expect((yield* Effect.flip(Effect.timeout(loop, 50)))._tag).toBe("TimeoutException")
    }))

  test("does not block on a named pipe", () =>
    Effect.gen(function*() {
      const { at, fs } = yield* setUp()
      execFileSync("mkfifo", [`${at}/pipe`])
      const both = [fs.readFileString(`${at}/pipe`), fs.writeFileString(`${at}/pipe`, "through")] as const
      expect((yield* Effect.all(both, { concurrency: 2 }))[0]).toBe("through")
    }))

  test.each([5, 3_000_000])("moves %d bytes, into a buffer of their own", (size) =>
    Effect.gen(function*() {
      const { at, fs } = yield* setUp()
      yield* fs.writeFileString(`${at}/a`, "x".repeat(size))
      yield* fs.copyFile(`${at}/a`, `${at}/b`)
      const bytes = yield* fs.readFile(`${at}/b`)
      expect([bytes.buffer.byteLength, bytes.every((byte) => byte === 120)]).toEqual([size, true])
    }))

  test.each([3, 600])(
    "removes a tree of %d files, but not what its links point to",
    (count) =>
      Effect.gen(function*() {
        const tree = Object.fromEntries(Array.from({ length: count }, (_, n) => [`tree/${n % 3}/${n}`, ""]))
        const { at, fs } = yield* setUp({ ...tree, "kept/file": "kept" })
        symlinkSync(`${at}/kept`, `${at}/tree/0/link`)
        yield* fs.remove(`${at}/tree`, { recursive: true })
        expect([readdirSync(at), textOf(at, "kept/file")]).toEqual([["kept"], "kept"])
      })
  )
})
