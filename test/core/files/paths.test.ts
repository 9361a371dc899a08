import { FileSystem } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { exeWrapper, standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import { readdirSync } from "node:fs"
import { companionOf, folderOf, pathKey, resolveIn, withSlashes } from "../../../src/core/files/paths.ts"
import { windows } from "../../../src/core/hooks/windows.ts"
import { folderWith, textOf } from "../../support/machine.ts"

const onWindows = windows.offer(FileSystem.makeNoop({}), { searchPath: () => "" })

it.each([
  ["model\\in.txt", "model", "model/.in.txt.partialwrap-lock"],
  ["..\\a/b\\x", "../a/b", "../a/b/.x.partialwrap-lock"],
  ["\\x", "/", "/.x.partialwrap-lock"],
  ["C:\\x", "C:\\", "C:\\.x.partialwrap-lock"],
  ["c:/a\\x", "c:/a", "c:/a\\.x.partialwrap-lock"],
  ["C:x", "C:.", "C:./.x.partialwrap-lock"],
  ["\\\\server\\share\\x", "\\\\server\\share", "\\\\server\\share\\.x.partialwrap-lock"],
  ["\\\\?\\C:\\x", "C:\\", "C:\\.x.partialwrap-lock"]
])("splits %s on Windows", (given, folder, lock) => {
  const path = withSlashes(onWindows, given)
  expect([folderOf(path), companionOf(path, "lock")]).toEqual([folder, lock])
})

it("has one key for the spellings of a path on Windows, and for no others", () => {
  expect(pathKey(resolveIn("c:\\", "Ü/x"))).toBe(pathKey("C:\\ü\\X"))
  expect(pathKey("/a/x")).not.toBe(pathKey("/a/X"))
})

it.scopedLive("takes a backslash for part of a name elsewhere", () =>
  Effect.gen(function*() {
    const cwd = yield* folderWith({ "..\\out": "7" })
    for (const isolate of [false, true]) {
      const files = { parameterFile: "a\\in", outputFile: "..\\out" }
      const functions = { parameterWriter: standardParameterWriter, outputReader: standardOutputReader }
      const model = exeWrapper({ command: ["cp", "a\\in", "..\\out"], cwd, isolate, ...files, ...functions })
      expect(yield* model([3])).toBe(3)
    }
    expect([readdirSync(cwd), textOf(cwd, "..\\out")]).toEqual([["..\\out"], "7"])
  }).pipe(Effect.provide(NodePlatform.layer)))
