import { afterAll, beforeAll, describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { openNetcdf } from "effect-partialwrap/netcdf"
import { layer } from "effect-partialwrap/node"
import { execFile } from "node:child_process"
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs"
import { tmpdir } from "node:os"
import { basename, join } from "node:path"
import { promisify } from "node:util"
import { runInBrowser } from "./browser.ts"
import { summaryOf } from "./netcdfRead/summary.ts"
import { projectRoot, requireProgram } from "./support.ts"

const folder = mkdtempSync(join(tmpdir(), "partialwrap-netcdf-"))
afterAll(() => rmSync(folder, { recursive: true }))

const run = async (program: string, ...args: Array<string>) =>
  (await promisify(execFile)(program, args, { cwd: folder, maxBuffer: 1 << 28 })).stdout

/** Needs Debian's python3-netcdf4 and python3-h5py. */
const python = (script: string, ...args: Array<string>) =>
  run("/usr/bin/python3", join(projectRoot, "test/real/netcdfRead", script), ...args)

const ours = (file: string) => Effect.runPromise(Effect.provide(summaryOf(file), layer))
const theirs = async (files: Array<string>): Promise<Array<unknown>> =>
  JSON.parse(await python("describe.py", ...files))

const expectAgreement = async (files: Array<string>) => {
  const expected = theirs(files)
  const found = []
  for (const file of files) found.push(await ours(file).catch(String))
  for (const [at, summary] of (await expected).entries()) expect.soft(found[at], files[at]).toEqual(summary)
}

describe("the files of libncarg-data read as in Python's netCDF4", () => {
  const data = "/usr/share/ncarg/data"
  let files: Array<string>
  beforeAll(() => {
    if (!existsSync(data)) throw new Error(`Missing ${data}. On Debian: apt-get install libncarg-data`)
    files = readdirSync(data, { recursive: true, encoding: "utf8" }).map((name) => join(data, name)).filter((file) =>
      statSync(file).isFile() && /^(CDF|\x89HDF)/.test(readFileSync(file).toString("latin1", 0, 4))
    )
    expect(files.length).toBeGreaterThan(80)
  })

  it("as they are", () => expectAgreement(files), 300_000)

  it.each([["nc3"], ["nc6"], ["nc5"], ["nc4 -d1 -s"], ["nc7"]])("after nccopy -k %s", async (options) => {
    const nccopy = requireProgram("nccopy", "netcdf-bin")
    const copies: Array<string> = []
    for (const [at, file] of files.entries()) {
      const copy = join(folder, `${at}-${basename(file)}`)
      await run(nccopy, "-k", ...options.split(" "), file, copy).then(() => copies.push(copy), (error) => {
        // Groups and the newer types have no place in the older formats.
        if (readFileSync(file).toString("latin1", 0, 3) === "CDF") throw error
      })
    }
    await expectAgreement(copies)
    for (const copy of copies) rmSync(copy)
  }, 300_000)
})

describe("corners of netCDF-4 and HDF5", () => {
  beforeAll(() => python("make.py"), 100_000)

  it.each(["conventions.nc", "many.nc", "large.nc", "earliest.h5", "latest.h5"])(
    "%s reads as in Python's netCDF4",
    (name) => expectAgreement([join(folder, name)]),
    100_000
  )

  it.effect("names what it cannot represent, and reads the rest", () =>
    Effect.gen(function*() {
      const input = yield* openNetcdf(join(folder, "partly.h5"))
      expect(input.unsupported).toEqual({
        "good:pair": expect.stringContaining("compound"),
        circle: expect.stringContaining("circle of links"),
        compound: expect.stringContaining("compound"),
        elsewhere: expect.stringContaining("another file"),
        half: expect.stringContaining("16 bits"),
        lzf: expect.stringContaining("filter lzf"),
        opaque: expect.stringContaining("opaque"),
        vlen: expect.stringContaining("vlen")
      })
      const values = yield* Effect.forEach(["good", "flags", "words", "named"], (name) => input.read(name))
      expect(values.map((array) => array.toList())).toEqual([[1.5, 2.5], [1, 0], ["ab", "cdef"], [4, 5]])
      // So far out, the index of chunks is in pages, most of which were never written.
      const near = yield* input.read("long", { select: [[0, 131_100, 133_999, 134_000, 134_001, 999_999]] })
      expect(near.toList()).toEqual([7, 7, 7, 1, 2, 7])
    }).pipe(Effect.scoped, Effect.provide(layer)))

  const names = ["conventions.nc", "deflated.nc"]
  const portable = async () => {
    await run(requireProgram("nccopy", "netcdf-bin"), "-V", "f4,i2", "large.nc", "deflated.nc")
    const contents = names.map((name) => [name, readFileSync(join(folder, name), "base64")])
    const source = `
      import { Effect } from "effect"
      import { layer } from "effect-partialwrap/memory"
      import { summaryOf } from "${join(projectRoot, "test/real/netcdfRead/summary.ts")}"
      const files = Object.fromEntries(${JSON.stringify(contents)}.map(
        ([name, text]) => [name, Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]
      ))
      const summaries = Effect.runPromise(Effect.provide(Effect.forEach(Object.keys(files), summaryOf), layer({ files })))
    `
    return { source, expected: await theirs(names) }
  }

  it("reads the same in Chromium", async () => {
    const { expected, source } = await portable()
    expect(await runInBrowser(`${source}; export default summaries`)).toEqual(expected)
  }, 100_000)

  it("reads the same in Deno", async () => {
    const { expected, source } = await portable()
    const deno = promisify(execFile)(join(projectRoot, "node_modules/.bin/deno"), ["run", "--allow-read", "-"], {
      cwd: projectRoot,
      maxBuffer: 1 << 28
    })
    deno.child.stdin?.end(`${source}; console.log(JSON.stringify(await summaries))`)
    expect(JSON.parse((await deno).stdout)).toEqual(expected)
  }, 100_000)
})
