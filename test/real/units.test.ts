import { expect, it } from "@effect/vitest"
import * as FastCheck from "effect/FastCheck"
import { spawnSync } from "node:child_process"
import { BASES } from "../../src/data/units/definitions.ts"
import { converterOf } from "../../src/data/units/index.ts"
import { unitWords } from "../../src/data/units/names.ts"
import { parseUnit } from "../../src/data/units/parse.ts"
import { requireProgram } from "./support.ts"

const python = <A>(script: string, input: unknown, packages: string): A => {
  const { status, stderr, stdout } = spawnSync("/usr/bin/python3", ["-c", script], {
    input: JSON.stringify(input),
    encoding: "utf8"
  })
  if (status !== 0) throw new Error(`Python failed. On Debian: apt-get install ${packages}\n${stderr}`)
  return JSON.parse(stdout)
}

// The library itself, because the udunits2 program prints six digits and takes a leading number for a value.
const UDUNITS = `
import ctypes as c, json, sys
u = c.CDLL('libudunits2.so.0')
u.ut_set_error_message_handler(u.ut_ignore)
u.ut_read_xml.restype = u.ut_parse.restype = u.ut_get_converter.restype = c.c_void_p
u.cv_convert_double.restype = c.c_double
system = c.c_void_p(u.ut_read_xml(None))
parse = lambda text: c.c_void_p(u.ut_parse(system, text.encode(), 2))
def convert(text, base):
  if not parse(text): return 'unknown'
  converter = c.c_void_p(u.ut_get_converter(parse(text), parse(base)))
  return [u.cv_convert_double(converter, c.c_double(x)) for x in (0, 1)] if converter else 'other dimensions'
print(json.dumps([convert(*pair) for pair in json.load(sys.stdin)]))`

const inBaseUnits = (text: string) => {
  try {
    const base = parseUnit(text).powers.map((power, index) => `${BASES[index]}^${power}`).join(" ")
    return { base, ...converterOf(text, base) }
  } catch {
    return undefined
  }
}

/** Sorts units by who reads them, and whether the two agree on the values 0 and 1. */
const compare = (texts: ReadonlyArray<string>) => {
  requireProgram("udunits2", "udunits-bin")
  const ours = texts.map(inBaseUnits)
  const pairs = texts.map((text, i) => [text, ours[i]?.base ?? "1"])
  const theirs = python<Array<string | [number, number]>>(UDUNITS, pairs, "udunits-bin")
  const verdicts = texts.map((_, i) => {
    const [our, their] = [ours[i], theirs[i]]
    if (our === undefined) return their === "unknown" ? "neither" : "onlyTheirs"
    if (typeof their === "string") return their === "unknown" ? "onlyOurs" : "different"
    // UDUNITS has some constants with seven digits, or from before the SI of 2019.
    const isClose = (a: number, b: number) => Math.abs(a - b) <= 1e-6 * Math.abs(b)
    return isClose(our.offset, their[0]) && isClose(our.scale + our.offset, their[1]) ? "same" : "different"
  })
  return (verdict: typeof verdicts[number]) => texts.filter((_, i) => verdicts[i] === verdict)
}

it("every name and symbol means what it does in UDUNITS, but for the documented ones", () => {
  const those = compare(unitWords)
  expect(those("different")).toEqual(["nmi", "mph", "mb"])
  expect(those("same").length).toBeGreaterThan(300)
})

it("no unit of UDUNITS is mistaken for another one with a prefix", () => {
  const words = python<Array<string>>(
    `
import glob, json, xml.etree.ElementTree as tree
units = [unit for name in glob.glob('/usr/share/xml/udunits/*.xml') for unit in tree.parse(name).iter('unit')]
print(json.dumps([word.text for unit in units for tag in ('singular', 'plural', 'symbol') for word in unit.iter(tag)]))`,
    null,
    "udunits-bin"
  )
  const those = compare(words)
  expect(those("different")).toEqual([])
  expect(those("same").length).toBeGreaterThan(250)
})

it("random expressions agree with UDUNITS", () => {
  const { array, constantFrom, oneof, sample, tuple } = FastCheck
  const word = tuple(
    constantFrom("", "", "k", "m", "c", "da", "u", "M", "kilo", "milli"),
    constantFrom("m", "g", "s", "K", "Pa", "W", "mol", "liters", "degC", "bar", "meter", "J")
  ).map((parts) => parts.join(""))
  const factor = tuple(word, constantFrom("", "", "2", "-1", "^-2", "**3", "²")).map((parts) => parts.join(""))
  const joined = (part: FastCheck.Arbitrary<string>) =>
    tuple(part, array(tuple(constantFrom(" ", ".", "*", "/", " / ", " per ", "·"), part), { maxLength: 2 }))
      .map(([first, rest]) => first + rest.flat().join(""))
  const texts = sample(joined(oneof(factor, factor, joined(factor).map((text) => `(${text})`))), {
    seed: 1,
    numRuns: 2000
  })
  const those = compare(texts)
  expect([...those("different"), ...those("onlyTheirs")]).toEqual([])
  expect(those("same").length).toBeGreaterThan(1500)
})

it("the units of the files in libncarg-data agree with UDUNITS", () => {
  const found = python<Array<string>>(
    `
import glob, json, netCDF4
files = [name for end in ('nc', 'cdf') for name in glob.glob('/usr/share/ncarg/data/*/*.' + end)]
assert files
units = {getattr(v, 'units', '') for name in files for v in netCDF4.Dataset(name).variables.values()}
print(json.dumps(sorted(text.strip() for text in units if isinstance(text, str))))`,
    null,
    "libncarg-data python3-netcdf4"
  )
  const those = compare(found.filter((text) => !/ since /.test(text)))
  expect(those("onlyTheirs")).toEqual([])
  expect(those("different")).toEqual(["mb"])
  expect(those("same").length).toBeGreaterThan(30)
})
