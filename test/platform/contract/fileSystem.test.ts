import type { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect, Fiber, Option, Schedule, Stream } from "effect"
import { bytes, failure, inSandbox, platforms, text } from "./platforms.ts"

describe.each(platforms)("FileSystem on $name", ({ layer }) => {
  const test = (name: string, body: Parameters<typeof inSandbox>[1]) => it.live(name, () => inSandbox(layer, body))

  test("keeps every byte under awkward names, and shares no buffer with the caller", ({ at, folder, fs }) =>
    Effect.gen(function*() {
      const names = ["a b", "-rf", "q'\"$x", "line\nbreak", "back\\slash", "水", "__proto__"]
      for (const name of names) {
        const data = Uint8Array.from({ length: 256 }, (_, i) => i)
        yield* fs.writeFile(at(name), data)
        data.fill(0)
        ;(yield* fs.readFile(at(name))).fill(0)
        expect([...yield* fs.readFile(at(name))]).toEqual([...data.keys()])
      }
      expect((yield* fs.readDirectory(folder)).sort()).toEqual(names.sort())
    }))

  test("fails with Node's reasons and codes", ({ at, fs }) =>
    Effect.gen(function*() {
      yield* fs.makeDirectory(at("dir/sub"), { recursive: true })
      yield* fs.writeFileString(at("file"), "x")
      yield* fs.symlink("loop", at("loop"))
      const cases = [
        [fs.readFile(at("none")), "NotFound ENOENT"],
        [fs.readFile(""), "NotFound ENOENT"],
        [fs.readFile(at("dir")), "BadResource EISDIR"],
        [fs.readFile(at("file/x")), "BadResource ENOTDIR"],
        [fs.readFile(at("file/")), "BadResource ENOTDIR"],
        [fs.readFile(at("loop")), "BadResource ELOOP"],
        [fs.readFile(at("a\0b")), "BadArgument"],
        [fs.writeFileString(at("x".repeat(256)), ""), "Unknown ENAMETOOLONG"],
        [fs.writeFileString(at("none/x"), ""), "NotFound ENOENT"],
        [fs.writeFileString(at("file"), "", { flag: "wx" }), "AlreadyExists EEXIST"],
        [fs.makeDirectory(at("dir")), "AlreadyExists EEXIST"],
        [fs.readDirectory(at("file")), "BadResource ENOTDIR"],
        [fs.readLink(at("file")), "Unknown EINVAL"],
        [fs.remove(at("none")), "NotFound ENOENT"],
        [fs.remove(at("none/x"), { force: true }), "succeeded"],
        [fs.remove(at("dir")), "Unknown ERR_FS_EISDIR"],
        [fs.rename(at("dir"), at("dir/sub/x")), "Unknown EINVAL"],
        [fs.rename(at("file"), at("dir/sub")), "BadResource EISDIR"],
        [fs.link(at("file"), at("loop")), "AlreadyExists EEXIST"]
      ] as const
      expect(yield* Effect.forEach(cases, ([effect]) => failure<unknown, never>(effect))).toEqual(
        cases.map(([, e]) => e)
      )
      expect(yield* fs.readFileString(at("file"))).toBe("x")
      expect(yield* Effect.flip(fs.stat(at("none")))).toMatchObject({
        module: "FileSystem",
        method: "stat",
        pathOrDescriptor: at("none")
      })
    }))

  const flags: Array<[FileSystem.OpenFlag, onMissing: string | undefined, onExisting: string | undefined, boolean]> = [
    ["r", undefined, "old", true],
    ["r+", undefined, "Nld", true],
    ["w", "N", "N", false],
    ["w+", "N", "N", true],
    ["wx", "N", undefined, false],
    ["wx+", "N", undefined, true],
    ["a", "N", "oldN", false],
    ["a+", "N", "oldN", true],
    ["ax", "N", undefined, false],
    ["ax+", "N", undefined, true]
  ]
  for (const [flag, onMissing, onExisting, readable] of flags) {
    test(`opens with ${flag}`, ({ at, fs }) =>
      Effect.gen(function*() {
        yield* fs.writeFileString(at("existing"), "old")
        const cases = [["missing", onMissing, "NotFound ENOENT"], ["existing", onExisting, "AlreadyExists EEXIST"]]
        for (const [name, content, refusal] of cases) {
          if (content === undefined) expect(yield* failure(fs.open(at(name!), { flag }))).toBe(refusal)
          else {
            const file = yield* fs.open(at(name!), { flag })
            expect(yield* failure(file.writeAll(bytes("N")))).toBe(flag === "r" ? "Unknown EBADF" : "succeeded")
            expect(yield* failure(file.readAlloc(1))).toBe(readable ? "succeeded" : "Unknown EBADF")
            expect(yield* fs.readFileString(at(name!))).toBe(content)
          }
        }
      }))
  }

  test("seeks, leaves holes, truncates, and keeps a removed file open", ({ at, fs }) =>
    Effect.gen(function*() {
      const file = yield* fs.open(at("f"), { flag: "w+" })
      expect(yield* file.write(bytes("abcdef"))).toBe(6n)
      yield* file.truncate(2)
      yield* file.seek(2, "current")
      yield* file.writeAll(bytes("z"))
      yield* file.sync
      yield* fs.remove(at("f"))
      yield* file.seek(1, "start")
      const buffer = new Uint8Array(2)
      expect(yield* file.read(buffer)).toBe(2n)
      expect(text(buffer)).toBe("b\0")
      expect(Option.map(yield* file.readAlloc(9), text)).toEqual(Option.some("\0z"))
      expect(yield* file.readAlloc(9)).toEqual(Option.none())
      expect((yield* file.stat).size).toBe(5n)
    }))

  test("streams a range and fills a sink", ({ at, fs }) =>
    Effect.gen(function*() {
      yield* Stream.run(Stream.make(bytes("0123"), bytes("45")), fs.sink(at("f")))
      yield* Stream.run(Stream.make(bytes("6789")), fs.sink(at("f"), { flag: "a" }))
      const parts = yield* Stream.runCollect(fs.stream(at("f"), { offset: 2, bytesToRead: 7, chunkSize: 3 }))
      expect([...parts].map(text)).toEqual(["234", "567", "8"])
    }))

  test("follows symbolic links and shares hard links", ({ at, fs }) =>
    Effect.gen(function*() {
      yield* fs.makeDirectory(at("a/b"), { recursive: true })
      yield* fs.symlink("a/b", at("short"))
      yield* fs.symlink("../made", at("short/dangling"))
      expect(yield* fs.exists(at("short/dangling"))).toBe(false)
      yield* fs.writeFileString(at("short/dangling"), "1")
      expect(yield* fs.realPath(at("short/dangling"))).toBe(at("a/made"))
      expect(yield* fs.readLink(at("short"))).toBe("a/b")
      yield* fs.link(at("short/../made"), at("hard"))
      yield* fs.writeFileString(at("hard"), "2")
      expect((yield* fs.stat(at("hard"))).nlink).toEqual(Option.some(2))
      yield* fs.remove(at("short"), { recursive: true })
      expect(yield* fs.readFileString(at("a/b/dangling"))).toBe("2")
    }))

  test("copies a tree with its modes and times, and overwrites only when asked", ({ at, fs }) =>
    Effect.gen(function*() {
      yield* fs.makeDirectory(at("from/sub"), { recursive: true })
      yield* fs.writeFileString(at("from/sub/f"), "1")
      yield* fs.chmod(at("from/sub/f"), 0o750)
      yield* fs.utimes(at("from/sub/f"), 1000, new Date(2e6))
      yield* fs.copy(at("from"), at("deep/to"), { preserveTimestamps: true })
      expect((yield* fs.readDirectory(at("deep"), { recursive: true })).sort()).toEqual(["to", "to/sub", "to/sub/f"])
      expect(yield* fs.stat(at("deep/to/sub/f"))).toMatchObject({ mode: 0o100750, mtime: Option.some(new Date(2e6)) })
      yield* fs.writeFileString(at("from/sub/f"), "2")
      yield* fs.copy(at("from"), at("deep/to"))
      expect(yield* fs.readFileString(at("deep/to/sub/f"))).toBe("1")
      yield* fs.copy(at("from"), at("deep/to"), { overwrite: true })
      expect(yield* fs.readFileString(at("deep/to/sub/f"))).toBe("2")
    }))

  test("gives an exclusive file to exactly one of many", ({ at, fs }) =>
    Effect.gen(function*() {
      const attempt = failure(fs.writeFileString(at("lock"), "", { flag: "wx" }))
      const results = yield* Effect.replicateEffect(attempt, 20, { concurrency: "unbounded" })
      expect(results.filter((result) => result === "succeeded")).toHaveLength(1)
    }))

  test("removes scoped temporary files and keeps the others", ({ folder, fs }) =>
    Effect.gen(function*() {
      const options = { directory: folder, prefix: "p-", suffix: ".txt" }
      yield* Effect.scoped(Effect.all([fs.makeTempFileScoped(options), fs.makeTempDirectoryScoped(options)]))
      expect(yield* fs.readDirectory(folder)).toEqual([])
      const kept = yield* fs.makeTempFile(options)
      expect(kept.slice(folder.length)).toMatch(/^\/p-\w+\/\w+\.txt$/)
      expect(yield* fs.readFileString(kept)).toBe("")
    }))

  test("reports a change to a watcher", ({ at, folder, fs }) =>
    Effect.gen(function*() {
      yield* fs.writeFileString(at("f"), "")
      const first = yield* Effect.fork(Stream.runHead(Stream.filter(fs.watch(folder), (e) => e._tag === "Update")))
      yield* Effect.forkScoped(Effect.repeat(fs.writeFileString(at("f"), "x"), Schedule.spaced(10)))
      expect(Option.getOrThrow(yield* Fiber.join(first))).toMatchObject({ _tag: "Update", path: "f" })
    }))
})
