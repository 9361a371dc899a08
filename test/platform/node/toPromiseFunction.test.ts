import { expect } from "@effect/vitest"
import { Context, Effect, Layer } from "effect"
import { InvalidInput, RunFailed } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import { readdirSync } from "node:fs"
import { describeOn } from "../../support/describeOn.ts"
import { folderWith, isAlive, textOf, until } from "../../support/machine.ts"
import { shellModel } from "./fixtures/shellModel.ts"

const { toPromiseFunction } = NodePlatform
const rejection = (call: Promise<unknown>) => Effect.promise(() => call.then(() => "resolved", (error) => error))

describeOn(NodePlatform.layer, "toPromiseFunction", (test) => {
  test("works in array.map, and keeps its own copy of x", () =>
    Effect.gen(function*() {
      const f = toPromiseFunction(shellModel(yield* folderWith(), "cp in out"))
      const vectors = [[1], [2], [3]]
      const results = Promise.all(vectors.map(f))
      vectors[2][0] = 0
      expect(yield* Effect.promise(() => results)).toEqual([[1], [2], [3]])
    }))

  test("rejects with the tagged error", () =>
    Effect.gen(function*() {
      const f = toPromiseFunction(shellModel(yield* folderWith(), "exit 3"))
      expect(yield* rejection(f([1]))).toBeInstanceOf(RunFailed)
    }))

  test.each(["abort", "dispose"])("cleans up before it rejects on %s", (how) =>
    Effect.gen(function*() {
      const cwd = yield* folderWith()
      const f = toPromiseFunction(shellModel(cwd, "echo $$ > pid; exec sleep 100"))
      const controller = new AbortController()
      const call = f([1], controller).catch((error) => ({ error, files: readdirSync(cwd) }))
      yield* until(() => textOf(cwd, "pid").endsWith("\n"))
      if (how === "abort") controller.abort("enough")
      else yield* Effect.promise(f[Symbol.asyncDispose])
      const error = how === "abort" ? "enough" : expect.any(InvalidInput)
      expect(yield* Effect.promise(() => call)).toEqual({ error, files: ["pid"] })
      expect(isAlive(textOf(cwd, "pid"))).toBe(false)
      expect(yield* rejection(f([1], controller))).toEqual(error)
    }))

  test("builds the layer once and releases it", () =>
    Effect.promise(async () => {
      class Factor extends Context.Tag("Factor")<Factor, number>() {}
      const events: Array<string> = []
      const note = (event: string) => Effect.sync(() => events.push(event))
      const layer = Layer.scoped(Factor, Effect.acquireRelease(Effect.as(note("open"), 2), () => note("close")))
      const f = toPromiseFunction((x) => Effect.map(Factor, (factor) => factor * x[0]), { layer })
      expect(await Promise.all([f([1]), f([2])])).toEqual([2, 4])
      await f.dispose()
      expect(events).toEqual(["open", "close"])
    }))

  test("serves other calls when the one that was building the layer is aborted", () =>
    Effect.promise(async () => {
      const f = toPromiseFunction((x) => Effect.succeed(x[0]), { layer: Layer.effectDiscard(Effect.sleep(50)) })
      const controller = new AbortController()
      const calls = Promise.allSettled([f([1], controller), f([2])])
      setTimeout(() => controller.abort("enough"), 5)
      expect(await calls).toMatchObject([{ reason: "enough" }, { value: 2 }])
    }))
})
