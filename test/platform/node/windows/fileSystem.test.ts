// What Wine cannot show: files whose removal is pending, junctions, and a file that is never let go.
import { FileSystem } from "@effect/platform"
import { expect, vi } from "@effect/vitest"
import { Effect } from "effect"
import * as NodePlatform from "effect-partialwrap/node"
import { chmodSync, readdirSync, readlinkSync, statSync } from "node:fs"
import { tryLockFile } from "../../../../src/core/files/lock.ts"
import { windows } from "../../../../src/core/hooks/windows.ts"
import { attemptNow, platformErrorOf } from "../../../../src/platform/node/fileSystemErrors.ts"
import { adaptToWindows } from "../../../../src/platform/node/windows/fileSystem.ts"
import { describeOn } from "../../../support/describeOn.ts"
import { folderWith, textOf } from "../../../support/machine.ts"

const notPermitted = platformErrorOf("FileSystem", "call", "path", Object.assign(new Error("EPERM"), { code: "EPERM" }))

/** The disk as on Windows, where `method` fails while `isRefused`. */
const refusing = (method: keyof FileSystem.FileSystem, isRefused: () => boolean) =>
  Effect.map(FileSystem.FileSystem, (fs) => {
    const call = (...args) => Effect.suspend(() => isRefused() ? notPermitted : fs[method](...args))
    const attempt = (...args) => Effect.suspend(() => attemptNow(...args))
    return adaptToWindows(windows.offer({ ...fs, [method]: call }, { searchPath: () => "" }), attempt)
  })

describeOn(NodePlatform.layer, "the file system on Windows", (test) => {
  test("takes a lock whose last file is still being removed", () =>
    Effect.gen(function*() {
      let refusals = 3
      const fs = yield* refusing("writeFileString", () => refusals-- > 0)
      const folder = yield* folderWith()
      yield* tryLockFile(fs, `${folder}/runs`)
      expect([refusals, readdirSync(folder)]).toEqual([-1, [".runs.partialwrap-lock"]])
    }))

  test("gives up on a file after ten seconds, and at once where waiting cannot help", () =>
    Effect.gen(function*() {
      let seconds = 0
      const clock = vi.spyOn(performance, "now").mockImplementation(() => seconds * 1000)
      yield* Effect.addFinalizer(() => Effect.sync(() => clock.mockRestore()))
      const fs = yield* refusing("rename", () => (seconds += 4) > 0)
      const folder = yield* folderWith({ a: "", b: "" })
      expect((yield* Effect.flip(fs.rename(`${folder}/a`, `${folder}/b`))).message).toContain("holds it open")
      expect(seconds).toBe(16)
      expect(yield* Effect.flip(fs.rename(`${folder}/a`, folder))).toBe(notPermitted)
    }))

  test("waits to look at a file that is being removed, but not at one in a folder that is closed", () =>
    Effect.gen(function*() {
      let refusals = 3
      const fs = yield* refusing("stat", () => refusals-- > 0)
      const folder = yield* folderWith()
      expect(yield* Effect.flip(fs.stat(`${folder}/closed/model.exe`))).toBe(notPermitted)
      expect((yield* Effect.flip(fs.stat(`${folder}/lock`))).reason).toBe("NotFound")
    }))

  test("replaces a read-only file", () =>
    Effect.gen(function*() {
      const folder = yield* folderWith({ a: "new", b: "old" })
      chmodSync(`${folder}/b`, 0o444)
      const fs = yield* refusing("rename", () => (statSync(`${folder}/b`).mode & 0o200) === 0)
      yield* fs.rename(`${folder}/a`, `${folder}/b`)
      expect(textOf(folder, "b")).toBe("new")
    }))

  test("links a folder without the right to symbolic links, and removes only the link", () =>
    Effect.gen(function*() {
      const fs = yield* refusing("symlink", () => true)
      const folder = yield* folderWith({ "data/a": "kept", "run/deep/b": "" })
      expect(yield* Effect.flip(fs.symlink(`${folder}/data/a`, `${folder}/run/a`))).toBe(notPermitted)
      yield* fs.symlink(`${folder}/data`, `${folder}/run/deep/data`)
      expect(readlinkSync(`${folder}/run/deep/data`)).toBe(`${folder}/data`)
      yield* fs.remove(`${folder}/run`, { recursive: true })
      expect([readdirSync(folder), textOf(folder, "data/a")]).toEqual([["data"], "kept"])
    }))
})
