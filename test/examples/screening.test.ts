import { expect, it } from "@effect/vitest"
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { modelFile } from "../../examples/programs.ts"
import { textsOf } from "../plot/support.ts"
import { projectRoot } from "../real/support.ts"
import { folderWith, run } from "./support.ts"

const borehole = ["sh", modelFile("borehole.sh")]

it("the screening example finds the parameters that matter, and writes its plots", async () => {
  const folder = join(folderWith(), "plots")
  const { status, stderr, stdout } = await run(
    [process.execPath, "--import", "tsx", "examples/screening.ts", folder],
    projectRoot
  )
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" })
  expect([...stdout.matchAll(/^ {2}(\w+ ?\w+) +informative$/gm)].map((match) => match[1]))
    .toEqual(["well radius", "upper head", "lower head", "well length", "conductivity"])
  const [full, reduced] = stdout.match(/\d+\.\d$/gm)!.map(Number)
  expect(reduced / full).toBeCloseTo(1, 2)
  for (const plot of ["eee", "morris", "sobol"]) {
    expect(textsOf(readFileSync(join(folder, `${plot}.svg`), "utf8"))).toContain("well radius")
  }
}, 120_000)

it("the borehole program computes the flow", async () => {
  const folder = folderWith({ "params.txt": "0.1\n25050\n89335\n1050\n89.55\n760\n1400\n10950\n0\n0\n" })
  await run(borehole, folder)
  expect(Number(readFileSync(join(folder, "out.txt"), "utf8"))).toBeCloseTo(70.873, 3)
})

it.each([
  [{}, "cannot open params.txt"],
  [{ "params.txt": "1\nwet\n" }, "not a number: wet"],
  [{ "params.txt": "1\n" }, "expected 10 numbers"],
  [{ "params.txt": "0\n".repeat(10) }, "must be positive"]
])("the borehole program refuses %j", async (files, message) => {
  expect(await run(borehole, folderWith(files))).toMatchObject({ status: 1, stderr: expect.stringContaining(message) })
})
