import { expect, it } from "@effect/vitest"
import { readdirSync } from "node:fs"
import { join } from "node:path"
import { projectRoot } from "../real/support.ts"
import { folderWith, run } from "./support.ts"

// An empty PATH hides gfortran, as on a machine with only Node.
const example = (name: string, args: Array<string> = [], INIT_CWD = projectRoot) =>
  run([process.execPath, "--import", "tsx", join("examples", name), ...args], projectRoot, { PATH: "", INIT_CWD })

it("the main example calibrates on labelled synthetic data without a compiler", async () => {
  const folder = folderWith()
  const { status, stderr, stdout } = await example("main.ts", [], folder)
  expect(status).toBe(0)
  expect(stdout).toMatch(/GR4J in JavaScript\nData +SYNTHETIC[^]*NSE 0\.9/)
  expect(Number(/x4 = +(\S+)/.exec(stdout)?.[1])).toBeCloseTo(1.5, 1)
  expect(stderr).toMatch(/\d+\/100 runs/)
  expect(readdirSync(join(folder, "output"))).toEqual(["convergence.svg", "fit.svg"])
}, 240_000)

it("the main example names the bad line of a forcing file in the user's folder", async () => {
  const { status, stderr } = await example(
    "main.ts",
    ["f.csv"],
    folderWith({ "f.csv": "date,rain,pet\n2001-01-01,wet,1" })
  )
  expect(stderr).toContain("f.csv, line 2: not a number")
  expect(status).toBe(1)
})

it("the Rastrigin example gives each point its own value", async () => {
  expect((await example("rastrigin.ts")).stdout).toBe("f(0, 0) = 0\nf(1, 2) = 5\nf(0.5, 0.5) = 40.5\n")
})
