import { expect, it } from "@effect/vitest"
import { existsSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { modelFile, type ModelName } from "../../examples/programs.ts"
import { folderWith, run } from "./support.ts"

const namelist = readFileSync(modelFile("gr4j.nml"), "utf8")
const header = "Date,Precip (mm),ETP (mm)\n"
const forcing = `${header}2001-01-01,1,2\n`

/** What the example programs do in either language. */
export const modelContract = (commandOf: (name: ModelName) => Array<string>) => {
  it.each([[[], ""], [["42"], ".42"]])("Rastrigin names its files after the arguments %j", async (args, suffix) => {
    const folder = folderWith({ [`params.txt${suffix}`]: "5.0e-01\r\n\r\n-2" })
    expect((await run([...commandOf("rastrigin"), ...args], folder)).status).toBe(0)
    expect(Number(readFileSync(join(folder, `out.txt${suffix}`), "utf8"))).toBeCloseTo(24.25, 12)
  })

  it.each(["", "abc\n", "1,5\n", "nan\n"])("Rastrigin refuses %j", async (text) => {
    const { status, stderr } = await run(commandOf("rastrigin"), folderWith({ "params.txt": text }))
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^rastrigin: no/)])
  })

  it("GR4J without exchange settles at rain minus evaporation", async () => {
    const folder = folderWith({ "gr4j.nml": namelist, "forcing.csv": header + "2001-01-01,5,2\r\n".repeat(2000) })
    expect((await run(commandOf("gr4j"), folder)).status).toBe(0)
    const lines = readFileSync(join(folder, "discharge.txt"), "utf8").trim().split("\n")
    expect(lines).toHaveLength(2000)
    expect(Number(lines.at(-1))).toBeCloseTo(3, 9)
  })

  it.each([
    [namelist.replace("350.0", "-1"), forcing, "must be positive"],
    [namelist.replace("1.7", "0.1"), forcing, "x4 must be"],
    [namelist.replace("350.0", "nan"), forcing, "must each be a number"],
    [namelist.replace(/x2.*/, ""), forcing, "must each be a number"],
    [namelist.replace("x1", "x9"), forcing, "x9"],
    [namelist.replace("forcing.csv", "other.csv"), forcing, "cannot open other.csv"],
    [namelist, header, "holds no days"],
    [namelist, "2001-01-01,1,2\n", "has no header"],
    [namelist, `${forcing}2001-01-02,,2\n`, "line 3, column 2"],
    [namelist, `${forcing}2001-01-02,1\n`, "line 3, column 3"],
    [namelist, `${forcing}2001-01-02,-9999,1\n`, "-9999"]
  ])("GR4J refuses bad input %#", async (settings, csv, message) => {
    const folder = folderWith({ "gr4j.nml": settings, "forcing.csv": csv })
    const { status, stderr } = await run(commandOf("gr4j"), folder)
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)])
    expect(existsSync(join(folder, "discharge.txt"))).toBe(false)
  })
}
