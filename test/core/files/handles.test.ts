import { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs"
import { openFile, readAt, stagedFile, writeAt } from "../../../src/core/files/handles.ts"
import { folderWith, realLayers, textOf } from "../../support/machine.ts"

describe.each(realLayers)("handles on %s", (_, layer) => {
  it.scoped("serve fibers that share them, and tell a file that is cut short", () =>
    Effect.gen(function*() {
      const file = `${yield* folderWith()}/a`
      const { handle } = yield* openFile(file, "w+")
      const places = Array.from({ length: 50 }, (_, at) => at * 7 % 50)
      const all = { concurrency: "unbounded" } as const
      yield* Effect.forEach(places, (at) => writeAt(handle, file, at, Uint8Array.of(at)), all)
      const targets = places.map(() => new Uint8Array(1))
      yield* Effect.forEach(places, (at, index) => readAt(handle, file, at, targets[index]), all)
      expect(targets.map(([byte]) => byte)).toEqual(places)
      expect((yield* Effect.flip(readAt(handle, file, 49, new Uint8Array(2)))).message).toContain("at least 51 bytes")
    }).pipe(Effect.provide(layer)))

  it.scoped("stage a file that replaces a link's target only when committed", () =>
    Effect.gen(function*() {
      const [fs, folder] = [yield* FileSystem.FileSystem, yield* folderWith({ real: "old" })]
      chmodSync(`${folder}/real`, 0o444)
      symlinkSync("real", `${folder}/link`)
      for (const commits of [false, true]) {
        yield* Effect.scoped(Effect.gen(function*() {
          const { commit, temporary } = yield* stagedFile(`${folder}/link`)
          yield* fs.writeFileString(temporary, "new")
          if (commits) yield* commit
        }))
        expect([textOf(folder, "real"), readdirSync(folder).sort()]).toEqual([commits ? "new" : "old", [
          "link",
          "real"
        ]])
      }
      expect([statSync(`${folder}/real`).mode & 0o777, lstatSync(`${folder}/link`).isSymbolicLink()]).toEqual([
        0o444,
        true
      ])
    }).pipe(Effect.provide(layer)))
})
