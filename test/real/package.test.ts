import { afterAll, beforeAll, describe, expect, it } from "@effect/vitest"
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync
} from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { betaQuantile } from "../../src/numerics/stdlib.ts"
import { run } from "../examples/support.ts"
import { projectRoot, requireProgram } from "./support.ts"

const example = /```js\n([^]*?)```/.exec(readFileSync(join(projectRoot, "README.md"), "utf8"))![1]
const manifest = JSON.parse(readFileSync(join(projectRoot, "package.json"), "utf8"))
const tool = (name: string) => join(projectRoot, "node_modules", ".bin", name)

const succeed = async (cwd: string, ...command: Array<string>) => {
  const { status, stderr, stdout } = await run(command, cwd, { NO_COLOR: "1" })
  expect(status, `${command.join(" ")}\n${stdout}${stderr}`).toBe(0)
  return stdout
}

// If the declarations decayed to `any`, the expected error would be missing.
const consumer = `
import { exeWrapper, standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import { layer } from "effect-partialwrap/node"
import * as Effect from "effect/Effect"
const model = exeWrapper({
  command: ["model"],
  parameterFile: "in",
  parameterWriter: standardParameterWriter,
  outputFile: "out",
  outputReader: standardOutputReader
})
const result = Effect.runPromise(Effect.provide(model([1]), layer))
export const right: Promise<number> = result
// @ts-expect-error
export const wrong: Promise<string> = result
${
  Object.keys(manifest.exports).filter((entry) => !entry.endsWith(".json")).map((entry, i) =>
    `export * as entry${i} from "effect-partialwrap${entry.slice(1)}"`
  ).join("\n")
}
`

const scratch = mkdtempSync(join(tmpdir(), "partialwrap-package-"))
afterAll(() => rmSync(scratch, { recursive: true }))

/** A repository of its own with the files as they are now, so that packing leaves the checkout alone. */
const copy = join(scratch, "repository")
beforeAll(async () => {
  requireProgram("git")
  const listing = await succeed(projectRoot, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
  const files = listing.split("\0")
  for (const file of files.filter((file) => file !== "" && existsSync(join(projectRoot, file)))) {
    cpSync(join(projectRoot, file), join(copy, file))
  }
  await succeed(copy, "git", "init")
  await succeed(copy, "git", "add", ".")
  await succeed(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "-m",
    "Snapshot"
  )
  symlinkSync(join(projectRoot, "node_modules"), join(copy, "node_modules"))
})

const install = async (project: string, source: string) => {
  mkdirSync(project)
  const files = { "package.json": "{}", "example.mjs": example, "consumer.mts": consumer }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(project, name), text)
  await succeed(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source)
}

/** Peers and optional packages included. */
const MOST_INSTALLED_PACKAGES = 70

const runtimes = { Node: [process.execPath], Deno: [tool("deno"), "run", "--allow-all"] }

// The two installs take most of the time, so they run side by side.
describe.concurrent("from a git URL", () => {
  it("installs, and runs the README's example", async () => {
    const project = join(scratch, "from git")
    await install(project, `git+${pathToFileURL(copy)}`)
    expect(await succeed(project, process.execPath, "example.mjs")).toBe("25\n")
  })
})

describe.concurrent("from npm pack", () => {
  const project = join(scratch, "from tarball")
  beforeAll(async () => {
    await succeed(copy, "npm", "pack")
    await install(project, join(copy, `${manifest.name}-${manifest.version}.tgz`))
    cpSync(join(projectRoot, "test/real/journey.mjs"), join(project, "journey.mjs"))
  })

  it(`installs at most ${MOST_INSTALLED_PACKAGES} packages`, async () => {
    const [, ...folders] = (await succeed(project, "npm", "ls", "--all", "--parseable")).trim().split("\n")
    expect(folders).toContainEqual(expect.stringMatching(/platform-node$/))
    expect(folders.length, folders.join("\n")).toBeLessThanOrEqual(MOST_INSTALLED_PACKAGES)
  })

  it.each(Object.entries(runtimes))(
    "has stdlib's functions built in, with their licence, under %s",
    async (name, runtime) => {
      const script = `
      import { Distributions } from "effect-partialwrap/screening"
      console.log(Distributions.beta({ alpha: 2, beta: 5 })(0.3))
    `
      writeFileSync(join(project, `beta${name}.mjs`), script)
      expect(Number(await succeed(project, ...runtime, `beta${name}.mjs`))).toBe(betaQuantile(0.3, 2, 5))
      const licences = join(project, "node_modules", manifest.name, "dist/numerics/stdlib.LICENSES.txt")
      expect(readFileSync(licences, "utf8")).toMatch(/Apache License[^]*Boost Software License/)
    }
  )

  // The other ways to resolve modules are left to attw, in scripts/check-package.mjs.
  it("has types for tsc and Deno", async () => {
    const options = ["--noEmit", "--strict", "--skipLibCheck", "--checkJs", "--module", "nodenext"]
    await succeed(project, tool("tsc"), ...options, "consumer.mts", "journey.mjs")
    await succeed(project, tool("deno"), "check", "consumer.mts")
  })

  it.each(Object.entries(runtimes))("runs the README's example under %s", async (_, runtime) => {
    expect(await succeed(project, ...runtime, "example.mjs")).toBe("25\n")
  })

  it.each(Object.entries(runtimes))("screens, calibrates, saves and views under %s", async (name, runtime) => {
    const ncdump = requireProgram("ncdump", "netcdf-bin")
    const folder = join(project, name)
    cpSync(join(projectRoot, "examples/models/borehole.sh"), join(folder, "borehole.sh"))
    const travel = async () => JSON.parse(await succeed(folder, ...runtime, "../journey.mjs"))
    const journal = () => readFileSync(join(folder, "runs.jsonl"), "utf8")

    const found = await travel()
    expect(found.informative).toEqual(["rw", "Hu", "Hl", "L", "Kw"])
    expect(found.parameters).toMatchObject({ r: 25_050, elevation: 250, age: 20 })
    expect(Math.abs(found.flow - 120)).toBeLessThanOrEqual(0.01)
    expect(found.viewed).toMatchObject({ all: { length: found.runs }, least: found.value })

    expect(await succeed(folder, ncdump, "-k", "runs.nc")).toBe("netCDF-4\n")
    const dump = await succeed(folder, ncdump, "-p", "9,17", "-v", "value", "runs.nc")
    expect(/ value = ([^;]*);/.exec(dump)![1].split(",").map(Number)).toEqual(found.viewed.all)

    // Started again, the calibration takes every run from the journal.
    const before = journal()
    expect(await travel()).toEqual(found)
    expect(journal()).toBe(before)
    expect(readdirSync(folder).sort()).toEqual(["borehole.sh", "runs.jsonl", "runs.nc"])
  })
})
