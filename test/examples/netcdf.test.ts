import { expect, it } from "@effect/vitest"
import { modelFile } from "../../examples/programs.ts"
import { projectRoot } from "../real/support.ts"
import { folderWith, run } from "./support.ts"

// The record is taken by position and the model's output by gauge, date and unit, so a fit needs the two to agree.
it("the netCDF example recovers the parameters of its gauge record, with only Node", async () => {
  const { status, stderr, stdout } = await run(
    [process.execPath, "--import", "tsx", "examples/netcdf.ts"],
    projectRoot,
    {
      PATH: ""
    }
  )
  expect(status, stderr).toBe(0)
  expect(stdout).toContain("SYNTHETIC")
  expect(stdout.match(/^Gauge 471[23]: NSE 0\.99\d+ in 1992, and 0\.99\d+ in 1993$/gm)).toHaveLength(2)
  for (const [name, value] of Object.entries({ capacity: 180, shape: 2.5, residence: 6 })) {
    const fitted = Number(new RegExp(`^${name} += +(\\S+)`, "m").exec(stdout)?.[1])
    expect(Math.abs(fitted / value - 1), name).toBeLessThan(0.03)
  }
}, 120_000)

it("the river model refuses a parameter file that is not netCDF", async () => {
  const { status, stderr } = await run([process.execPath, modelFile("river.mjs")], folderWith({ "params.nc": "1 2 3" }))
  expect([status, stderr]).toEqual([1, "river: params.nc is not a classic netCDF file\n"])
})
