import { expect, it } from "@effect/vitest"
import { chmodSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { modelFile } from "../../examples/programs.ts"
import { projectRoot } from "../real/support.ts"
import { folderWith, run } from "./support.ts"

// An empty PATH hides gfortran, as on a machine with only Node.
const example = (name: string, args: Array<string> = [], INIT_CWD = projectRoot, PATH = "") =>
  run([process.execPath, "--import", "tsx", join("examples", name), ...args], projectRoot, { PATH, INIT_CWD })

it("the main example calibrates on labelled synthetic data without a compiler", async () => {
  const folder = folderWith()
  const { status, stderr, stdout } = await example("main.ts", [], folder)
  expect(status).toBe(0)
  expect(stdout).toMatch(/GR4J in JavaScript\nData +SYNTHETIC[^]*NSE 0\.9/)
  expect(Number(/x4 = +(\S+)/.exec(stdout)?.[1])).toBeCloseTo(1.5, 1)
  expect(stderr).toMatch(/\d+\/100 runs/)
  expect(readdirSync(join(folder, "output"))).toEqual(["convergence.svg", "fit.svg", "runs.csv"])
}, 240_000)

it("the main example goes on after short outputs, in the search and in least squares", async () => {
  const folder = folderWith({
    // A compiler whose program is the JavaScript one, with the output of two runs cut short.
    gfortran: `#!/bin/sh\n[ "$1" = --version ] || cp "$INIT_CWD/program" "$3"\n`,
    program: `#!/bin/sh
"${process.execPath}" "${modelFile("gr4j.mjs")}" || exit
echo >> "$INIT_CWD/runs"
for late in 5 103; do
  [ "$(wc -l < "$INIT_CWD/runs")" -ge $late ] && mkdir "$INIT_CWD/cut$late" && head -n 700 discharge.txt > short && mv short discharge.txt
done
exit 0
`
  })
  for (const script of ["gfortran", "program"]) chmodSync(join(folder, script), 0o755)
  const { status, stderr, stdout } = await example("main.ts", [], folder, `${folder}:/usr/bin:/bin`)
  expect(status, stderr).toBe(0)
  expect(stdout).toMatch(/NSE 0\.9/)
  expect(stdout.match(/^Note: .*"2002-12-02" has no simulated value: the output ends at 2002-12-01/gm)).toHaveLength(2)
  expect(readFileSync(join(folder, "output", "convergence.svg"), "utf8")).toContain("1 failed")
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
