import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as NodePlatform from "effect-partialwrap/node"
import { columnReader, tableReader } from "../../src/model-files/table/index.ts"
import { sharedFile } from "./support.ts"

it.effect("reads the Léguer record by name", () =>
  Effect.gen(function*() {
    const file = sharedFile("cases/leguer/leguer-1991-1992.csv")
    const flow = yield* columnReader("qobs(MM/day)")(file)
    expect([flow.length, flow[0]]).toEqual([730, 2.808])
    expect((yield* tableReader(["Precip (mm)"])(file))["Precip (mm)"][1]).toBe(3.7)
  }).pipe(Effect.provide(NodePlatform.layer)))
