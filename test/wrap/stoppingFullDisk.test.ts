import { FileSystem } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { readdirSync } from "node:fs"
import { folderWith, realLayers } from "../support/machine.ts"
import { standard } from "./standard.ts"

// Linux's /dev/full refuses every write as a full disk does.
it.scopedLive.each(realLayers)(
  "a full disk under stdoutFile stops the model on %s",
  ([, platform]) =>
    Effect.gen(function*() {
      const fs = yield* FileSystem.FileSystem
      const cwd = yield* folderWith({ model: "#!/bin/sh\necho 1; exec sleep 60\n" })
      const full: FileSystem.FileSystem = {
        ...fs,
        open: (path, options) =>
          path.endsWith("log.txt") ? fs.open("/dev/full", { flag: "r+" }) : fs.open(path, options)
      }
      const model = exeWrapper({ ...standard, cwd, stdoutFile: "log.txt", onError: () => 0 })
      const error = yield* Effect.flip(Effect.provideService(model([1]), FileSystem.FileSystem, full))
      expect(error.message).toMatch(/log.txt: the disk or quota is full/)
      expect(readdirSync(cwd)).toEqual(["model"])
    }).pipe(Effect.provide(platform))
)
