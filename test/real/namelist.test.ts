import { afterAll, beforeAll, expect, it } from "@effect/vitest"
import { FastCheck } from "effect"
import { execFileSync } from "node:child_process"
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { historyCase, patchCase, SIZE } from "../model-files/namelist/cases.ts"
import { patch, read } from "../model-files/namelist/support.ts"
import { requireProgram, sharedFile } from "./support.ts"

const PROGRAM = `program oracle
  type point
    integer :: i = -1, v(2) = -1
  end type
  type source
    character(4) :: name = '-'
    real(8) :: rate = -1
    logical :: on = .false.
  end type
  type(source) :: f(3)
  integer :: x(${SIZE}), k, z, m(2, 2), status, n, files
  real(8) :: r
  complex(8) :: c
  logical :: l
  character(20) :: s, name
  type(point) :: p(2)
  namelist /g/ x, k, z, m, r, c, l, s, p, f
  read (*, *) files
  do n = 1, files
    x = -1; k = -1; z = -1; m = -1; r = -1; c = 0; l = .false.; s = ''; p = point(); f = source()
    write (name, '(i0)') n
    open (10, file=trim(name), status='old')
    read (10, nml=g, iostat=status)
    close (10)
    print '(i0, "|", 14(i0, 1x), "|", 10(i0, 1x), "|", 3es26.17e3, "|", l1, "|", a, "|", 3(a, es26.17e3, l2, ";"))', &
      status, x, k, z, m, p, r, c, l, trim(s), f
  end do
end program
`

const folder = mkdtempSync(join(tmpdir(), "namelist-"))
beforeAll(() => {
  writeFileSync(join(folder, "oracle.f90"), PROGRAM)
  execFileSync(requireProgram("gfortran"), ["oracle.f90", "-o", "oracle"], { cwd: folder })
}, 60_000)
afterAll(() => rmSync(folder, { recursive: true }))

const numbers = (text: string) => text.trim().split(/\s+/).map(Number)
const fortranReads = (texts: ReadonlyArray<string>) => {
  texts.forEach((text, at) => writeFileSync(join(folder, String(at + 1)), text))
  const output = execFileSync(join(folder, "oracle"), { cwd: folder, input: `${texts.length}\n`, encoding: "utf8" })
  return output.trimEnd().split("\n").map((line) => {
    const [status, list, shaped, reals, l, s, records] = line.split("|")
    const f = records.split(";", 3).map((record) => {
      const [name, rate, on] = record.split(/\s+/)
      return [name, Number(rate), on === "T"]
    })
    return { status: Number(status), list: numbers(list), shaped: numbers(shaped), reals: numbers(reals), l, s, f }
  })
}

it("agrees with gfortran on random lists, before and after a patch", () => {
  const cases = FastCheck.sample(patchCase, { seed: 5, numRuns: 2000 })
  const patched = cases.map(({ changes, text }) => patch(text, changes))
  const [old, changed] = [fortranReads(cases.map(({ text }) => text)), fortranReads(patched)]
  cases.forEach(({ after, before, text }, at) => {
    const { x } = read(text).g
    expect(before.map((_, index) => [x].flat()[index] ?? -1), text).toEqual(before)
    expect(old[at], text).toMatchObject({ status: 0, list: [...before, 7, 8] })
    expect(changed[at], `${text}became\n${patched[at]}`).toMatchObject({ status: 0, list: [...after, 7, 8] })
  })
})

it("writes every kind of value so that gfortran reads it", () => {
  const text = "$G m(:,1) = 2*0, p(1)%v = 1 P(2)%I=0 r=1d0 c=(0,0) l=F s='a'\n$END\n"
  const changes = { m: [[1, 2], [3, 4]], "p(1)%v": [5, 6], "p%i": [7, 8], r: 1e-300 / 3, c: { re: 1, im: -0.1 } }
  expect(fortranReads([patch(text, { ...changes, l: true, s: "it's / !" })])).toMatchObject([
    { status: 0, shaped: [1, 3, 2, 4, 7, 5, 6, 8, -1, -1], reals: [1e-300 / 3, 1, -0.1], l: "T", s: "it's / !" }
  ])
})

it("gives gfortran the values of a file with no last newline", () =>
  expect(fortranReads([patch("&g k = 1\n/", { k: 2 })])[0].list[SIZE]).toBe(2))

/** What MITgcm gives to Fortran: the first 200 characters of each line that is no comment, and / for a lone &. */
const filterAsMitgcm = (text: string) =>
  text.split(/\r?\n/).filter((line) => line[0] !== "#").map((line) => line === " &" ? " /" : line.slice(0, 200))
    .join("\n") + "\n"

it("agrees with gfortran after random series of patches that add variables, records and elements", () => {
  const cases = FastCheck.sample(historyCase, { seed: 15, numRuns: 1500 })
  const patched = cases.map(({ patches, text }) =>
    patches.reduce((before, changes) => patch(before, changes, { add: true }), text)
  )
  fortranReads(patched.map(filterAsMitgcm)).forEach(({ f, list, reals, shaped, status }, at) => {
    const found = { k: list[SIZE], r: reals[0], m: shaped.slice(0, 4), f }
    expect([status, found], `${cases[at].text}\nbecame\n${patched[at]}`).toEqual([0, cases[at].expected])
  })
})

it("sets a component after the record that the file gives by position", () => {
  const text = patch("&g\n f(1) = 'a', 1., T\n/\n", { "f(1)%rate": 0.5, "f(2)%name": "b" }, { add: true })
  expect(fortranReads([text])[0].f).toEqual([["a", 0.5, true], ["b", -1, false], ["-", -1, false]])
})

it("keeps all values within the part of a line that MITgcm reads", () => {
  const x = Array.from({ length: SIZE }, (_, at) => 1_000_000_000 + at)
  const text = patch(` &G\n${" ".repeat(100)}x = ${SIZE}*0, k = 7,\n &\n`, { x })
  expect(fortranReads([filterAsMitgcm(text)])).toMatchObject([{ status: 0, list: [...x, 7, -1] }])
})

const modelText = (name: string) => readFileSync(sharedFile(`cases/model-text/${name}.nml`), "utf8")

it("reads and patches the layouts of MITgcm", () => {
  expect(read(modelText("hash-old-value"))).toEqual({ mix: { k: 800, depth: 2 } })
  expect(read(modelText("hash-note"))).toEqual({ mix: { k: 800 } })
  expect(() => patch(modelText("hash-only"), { k: 1 })).toThrow(expect.objectContaining({ _tag: "UnknownName" }))
})

it("reads and patches the layouts of NEMO", () => {
  expect(read(modelText("records")).inputs.f).toEqual([["no3", -12, true], ["po4", -1, false]])
  expect(read(patch(modelText("overrides"), { "drag.cd": 0.001 }, { add: true })))
    .toEqual({ drag: { linear: true, cd: 0.001 } })
})

it("reads the namelists of f90nml's tests", () => {
  const cases = sharedFile("cases/namelists")
  const files = readdirSync(cases).filter((name) => name.endsWith(".nml"))
  expect(Object.fromEntries(files.map((name) => [name, read(readFileSync(join(cases, name)))])))
    .toMatchObject({
      "bcast.nml": { bcast_mixed_null_nml: { z: [1, null, null, null, null, 4] } },
      "cogroup.nml": { "case_check_nml(2)": { y: 2 } },
      "dtype.nml": { dtype_list_ooo_noidx: { a: [{ i: 123 }, { i: 456 }, { i: 789 }] } },
      "float.nml": { float_nml: { v_neg_no_exp_neg: -1, v_pos_decimal: 0.01 } },
      "multidim.nml": { multidim_nml: { v2d_sparse: [[1, null, 5], [2, null, 6]] } },
      "string.nml": { string_nml: { double_nested: "''x'' \"y\"", slist_no_quote: ["a", "b", "c"] } },
      "vector.nml": { vector_nml: { v_zero_adj_ooo: [1, null, 3, 4], v_implicit_merge: [1, 2] } }
    })
})
