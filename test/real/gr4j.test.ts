import { afterAll, describe, expect, it } from "@effect/vitest"
import { matchObservations, nse } from "effect-partialwrap/calibration"
import * as NodePlatform from "effect-partialwrap/node"
import * as Effect from "effect/Effect"
import { mkdtempSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { readForcing, readGauge } from "../../examples/gr4j/forcing.ts"
import { setUpGr4j } from "../../examples/gr4j/model.ts"
import type { Language } from "../../examples/programs.ts"
import { modelContract } from "../examples/modelContract.ts"
import { folderWith, run } from "../examples/support.ts"
import { compileFortran } from "./fortran.ts"
import { projectRoot, requireProgram, sharedFile } from "./support.ts"

requireProgram("gfortran")
const file = sharedFile("cases/leguer/leguer-1991-1992.csv")
const csv = readFileSync(file, "utf8")
const published = [320.11, 2.42, 69.63, 1.39]

const simulate = (language: Language, xs: Array<Array<number>>) =>
  readForcing(file).pipe(
    Effect.flatMap((days) => setUpGr4j(folderWith(), language, days)),
    Effect.flatMap((model) => Effect.forEach(xs, (x) => model(x))),
    Effect.provide(NodePlatform.layer),
    Effect.runPromise
  )

const largestGap = (a: ReadonlyArray<number>, b: ReadonlyArray<number>) => {
  expect([a.length, b.length]).toEqual([730, 730])
  return Math.max(...a.map((value, i) => Math.abs(value - b[i])))
}

const largestRelativeGap = (a: Array<number>, b: Array<number>) =>
  Math.max(...b.map((value, i) => Math.abs(a[i] / value - 1)))

describe("GR4J on the Léguer", () => {
  it("gives the published efficiency and discharge in Fortran", async () => {
    const [discharge] = await simulate("Fortran", [published])
    const reference = csv.trim().split("\n").slice(1).map((line) => Number(line.split(",")[5]))
    const gauge = await Effect.runPromise(Effect.provide(readGauge(file, "1992-01-01"), NodePlatform.layer))
    const { observed, simulated } = Effect.runSync(matchObservations(discharge, gauge)).calibration
    expect(nse(simulated, observed)).toBeCloseTo(0.919, 3)
    expect(largestGap(discharge.values, reference)).toBeLessThan(0.02)
  })

  it("gives the same in JavaScript, out to the search bounds", async () => {
    const xs = [published, [10, -8, 10, 0.5], [2000, 6, 500, 4]]
    const [fortran, javaScript] = [await simulate("Fortran", xs), await simulate("JavaScript", xs)]
    xs.forEach((_, i) => expect(largestGap(fortran[i].values, javaScript[i].values)).toBeLessThan(1e-9))
  })

  it("is calibrated to the published optimum by npm start", async () => {
    const { stdout } = await run(["npm", "start", "--", file], projectRoot)
    expect(stdout).toMatch(/GR4J in Fortran[^]*NSE 0\.919/)
    const found = [...stdout.matchAll(/x\d = +([\d.-]+)/g)].map(([, value]) => Number(value))
    expect(largestRelativeGap(found, published)).toBeLessThan(0.02)
  })
})

describe("the Fortran programs", () => {
  const folder = mkdtempSync(join(tmpdir(), "partialwrap-fortran-"))
  afterAll(() => rmSync(folder, { recursive: true }))
  const commands = { gr4j: compileFortran("gr4j", folder), rastrigin: compileFortran("rastrigin", folder) }
  modelContract((name) => commands[name])
})
