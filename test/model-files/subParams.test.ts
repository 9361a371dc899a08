import { FileSystem } from "@effect/platform/FileSystem"
import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { subParamsJa, subParamsNames, subParamsNamesCase } from "../../src/index.ts"
import { edited, withFile } from "../text/support.ts"

const setK = (content: string | Uint8Array) => edited(content, (file) => subParamsNames(file, [9n], ["k"]))

// « and » enclose what is replaced.
it.each([
  "&g k=«1»/",
  "&g k=«.true.»/ k2 = 1",
  "&g k = «1 2 3» j = 2 &end",
  "&g\n k = «1, 2,\n  3, 4»,\n j = 2\n/",
  "&g\n k = «1\n 2»\n/\n3",
  "&g\n k =\n «3*0.5, 2*'a b'»\n/",
  "&g t = 'two\n k = 1', k = «(1.0, 2.0)» /",
  "&g k = «'it''s / ! here'» / ! c",
  "&g k = «(/ 1, 2 /)», j = 1 /",
  "k = «1» /",
  "<p j='2' k='«1»'/>",
  "M1 d g k=«1u» l=2u",
  "j = 1 m k = «2» m",
  "k = «out/» # folder",
  "k = «C:\\Program Files (x86)\\a;D:\\b»\nj = 1",
  "k = «http://host/a?b=1&c=2#top»\n",
  'k = «"a \\" b"», j = \'C:\\\'',
  "k = «[1,\n 2]»\n[section]\nj = 1",
  "j=1;k=«2»;m=3",
  "k = «1» ; remark\n; k = 2\n// k = 3\n/* k = 4 */",
  "k = «1.5» m/s\rj = 2\r",
  "k = «2 * (j + 1)» // c",
  "k = «Bob's first run»\nj = 'x'",
  "k = «#ff0000» # red",
  "k = «» ! none",
  ".model d D(is=1e-14 k=«1»)\n.param j=1k K=«2k» m=3",
  "max k = 1\nk = «2»\nif k == 3\nk += 1",
  "real :: k = «1»\nexport K=«2»",
  "k = «1»,\nmax j = 2",
  "k = «3»\n1 2 3"
])("finds the value in %j", async (marked) => {
  expect(String(await setK(marked.replace(/[«»]/g, "")))).toBe(marked.replace(/«[^»]*»/g, "9"))
})

it.each(["max k = 1", "max k=1", "title = a run with k = 1", "-- k = 1"])(
  "takes nothing in %j for the name",
  (content) => expect(setK(content)).rejects.toThrow(/"k" is not in/)
)

it("keeps the comments inside a list", async () => {
  expect(String(await setK("&g k = 1, ! one\n 2 ! two\n/"))).toBe("&g k = 9 ! one\n  ! two\n/")
})

it.each(["k = 'open\n", "k = [1, 2\nj = 1", "k = j = 2", "k = 1 Jan 2020", "k = 1\n   2", "M1 d k=1\nM2 d k=2"])(
  "refuses the unclear %j",
  (content) => expect(setK(content)).rejects.toThrow(/file.txt, line \d: cannot set "k"/)
)

it.each<[string, (text: string) => Buffer]>([
  ["UTF-8", (text) => Buffer.from(`! 😀\n${text}`)],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ["UTF-16LE", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ["damaged UTF-8", (text) => Buffer.concat([Buffer.from("\ufeff!😀"), Buffer.of(0xe2, 0x82, 10), Buffer.from(text)])]
])("keeps every other byte of %s", async (_, save) => {
  const result = await edited(
    save("! °C\r\nhöhe = 1\rk( 1, 2 ) = 2\n"),
    (file) => subParamsNames(file, ["é", 3n], ["HÖHE", "k(1,2)"])
  )
  expect(result).toEqual(save("! °C\r\nhöhe = é\rk( 1, 2 ) = 3\n"))
})

it("changes no file when a name is unknown, and names the nearest", () =>
  withFile("alpha = 1\nBeta = 2\n", (file, fs) =>
    Effect.gen(function*() {
      const error = yield* Effect.flip(subParamsNamesCase([file], [3, 4], ["alpha", "beta"]))
      expect(error).toMatchObject({ _tag: "UnknownName", unknown: "beta", nearest: "Beta" })
      expect(yield* fs.readFileString(file)).toBe("alpha = 1\nBeta = 2\n")
      yield* subParamsNamesCase(file, [3n, 4n], ["alpha", "beta"], { allowUnmatched: true })
      expect(yield* fs.readFileString(file)).toBe("alpha = 3\nBeta = 2\n")
    })))

it("checks markers both ways, and leaves the template alone with pid", () =>
  withFile("#JA0000#\n#JA0001#", (file, fs) =>
    Effect.gen(function*() {
      expect(yield* Effect.flip(subParamsJa(file, [1]))).toMatchObject({ _tag: "UnfilledMarker", line: 2 })
      expect(yield* Effect.flip(subParamsJa(file, [1, 2, 3]))).toMatchObject({ unknown: "#JA0002#" })
      expect(yield* Effect.flip(subParamsJa([file, `${file}x`], [1, 2]))).toMatchObject({ reason: "NotFound" })
      yield* subParamsJa(file, [0.1], { pid: 0, format: "shortest", allowUnmatched: true })
      expect(yield* fs.readFileString(`${file}.0`)).toBe("0.1\n#JA0001#")
      expect(yield* fs.readFileString(file)).toBe("#JA0000#\n#JA0001#")
    })))

it("writes through a link, keeps the mode and leaves nothing behind", () =>
  withFile("k = 1", (file, fs, folder) =>
    Effect.gen(function*() {
      yield* fs.chmod(file, 0o775)
      yield* fs.symlink(file, `${folder}/link`)
      yield* subParamsNames(`${folder}/link`, [2n], ["k"])
      expect(yield* fs.readFileString(file)).toBe("k = 2")
      expect((yield* fs.stat(file)).mode & 0o777).toBe(0o775)
      expect((yield* fs.readDirectory(folder)).sort()).toEqual(["file.txt", "link"])
    })))

it("changes no file when the second cannot be written", () =>
  withFile("k = 1", (file, fs, folder) =>
    Effect.gen(function*() {
      yield* fs.copyFile(file, `${folder}/second`)
      const writeFile: typeof fs.writeFile = (path, bytes) =>
        fs.writeFile(path.includes(".second.") ? `${folder}/absent/file` : path, bytes)
      const run = subParamsNames([file, `${folder}/second`], [2], ["k"])
      const error = yield* Effect.flip(Effect.provideService(run, FileSystem, { ...fs, writeFile }))
      expect(error).toMatchObject({ _tag: "FileError", file: `${folder}/second` })
      expect(yield* fs.readFileString(file)).toBe("k = 1")
      expect((yield* fs.readDirectory(folder)).sort()).toEqual(["file.txt", "second"])
    })))
