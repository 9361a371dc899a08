import { afterAll, beforeAll, describe, expect, it } from "@effect/vitest"
import { readFileSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { compareApi } from "../../scripts/release/compareApi.mjs"
import { createProgram, listErrors } from "../../scripts/release/compiler.mjs"

const folder = fileURLToPath(new URL("63dea31/", import.meta.url))
const frozen = readFileSync(`${folder}api.d.ts`, "utf8")

/** Replaces the first `from` after the first `anchor`. */
const edit = (anchor, from, to) => (text) => {
  const at = text.indexOf(from, text.indexOf(anchor))
  if (!text.includes(anchor) || at < 0) throw new Error(`No "${from}" after "${anchor}"`)
  return text.slice(0, at) + to + text.slice(at + from.length)
}
const addTo = (type, member) => edit(`interface ${type} `, "{\n", `{\n${member}\n`)
const removeFrom = (type, member) => edit(`interface ${type} `, `readonly ${member}`, `// ${member}`)
const declareBefore = (anchor, declaration) => edit(anchor, anchor, `${declaration}\n${anchor}`)
const MINIMIZE = "export const minimize:"

/** By the entry point in which it shows, each change with the fault that it must cause. */
const breaking = {
  "effect-partialwrap": {
    "a value is gone": [edit("released:", "runBatch, ", ""), "runBatch is gone"],
    "a type is gone": [edit("released:", "export type { BatchOptions }", "// "), "BatchOptions is gone"],
    "a class is only a type": [
      edit("released:", "export { BatchStopped", "export type { BatchStopped"),
      "BatchStopped is gone"
    ],
    "an option of exeWrapper is gone": [edit("interface ExeOptions<", "readonly onError", "// "), ".onError is gone"],
    "an option within an option is gone": [removeFrom("IsolateOptions", "link"), ".link is gone"],
    "an option lost an alternative": [
      edit("interface EngineOptions", "boolean | ", ""),
      ".progress no longer takes true"
    ],
    "a list takes fewer items": [edit("type Mask ", "boolean | number", "boolean"), "no longer takes number"],
    "an error lost a field": [edit("class RunFailed ", "readonly signal", "// "), ".signal is gone"],
    "an error has another tag": [edit("const RunFailed_base", '"RunFailed"', '"Failed"'), 'is never "RunFailed" now'],
    "a callback is told less": [removeFrom("Progress", "rate"), ".rate is gone"]
  },
  "effect-partialwrap/screening": {
    "a member of a namespace is gone": [edit("const weibull", "weibull", "frechet"), "Distributions.weibull is gone"],
    "an old option is required": [edit("interface DesignOptions", "seed?", "seed"), ".seed is now required"],
    "a design that users build needs more": [
      addTo("MorrisDesign", "readonly levels: number"),
      ".levels is now required"
    ]
  },
  "effect-partialwrap/calibration": {
    "an option is gone": [removeFrom("MinimizeOptions", "batchSize"), ".batchSize is gone"],
    "a new option is required": [addTo("SearchOptions", "readonly budget: number"), ".budget is now required"],
    "an option lost a word": [edit("type MinimizeMethod", ' | "bfgs"', ""), 'no longer takes "bfgs"'],
    "an option takes fewer lists": [
      edit("interface ParameterOptions", "ArrayLike", "ReadonlyArray"),
      ".lower no longer takes ArrayLike<number>"
    ],
    "an argument is gone": [edit("const nse:", ", options?: ScoreOptions", ""), "nse(options) is gone"],
    "an argument is required": [edit("const nse:", "options?", "options"), "nse needs more arguments"],
    "a result lost a field": [removeFrom("SearchResult", "runs"), ".runs is gone"],
    "an unexported result lost a field": [removeFrom("Estimates", "covariance"), ".covariance is gone"],
    "a field may be missing": [edit("interface SearchResult", "value:", "value?:"), ".value can now be undefined"],
    "a field is read-only": [
      edit("interface SearchResult", "x: Array", "x: ReadonlyArray"),
      ".x can now be readonly number[]"
    ],
    "a result lost a word": [edit("type StopReason", ' | "stalled"', ""), 'is never "stalled" now'],
    "an error is no longer raised": [
      edit("type CalibrationError", " | AllRunsFailed", ""),
      "is never AllRunsFailed now"
    ],
    "a function needs a service": [
      edit(MINIMIZE, "Error, R>", 'Error, R | import("effect/Scope").Scope>'),
      "can now be Scope"
    ],
    "a function needs a type argument": [edit(MINIMIZE, "<E, R>", "<P, E, R>"), "minimize needs more type arguments"],
    "a model must know its names": [
      edit(MINIMIZE, "Model<number, E, R>", "Model<number, E, R> & { names: string[] }"),
      ".names is now required"
    ],
    "a result is any": [edit("const nse:", "=> number", "=> any"), "nse() is now any"]
  },
  "effect-partialwrap/model-files": {
    "an option of an unexported type is gone": [removeFrom("FitOptions", "exponent"), ".exponent is gone"],
    "a type needs an argument": [edit("interface Table ", "Table", "Table<T>"), "Table needs type arguments"]
  },
  "effect-partialwrap/cf": {
    "an option of a method is gone": [
      edit("withBounds(", "{ climatology }?: {\n    readonly climatology", "_?: {\n cycle"),
      ".climatology is gone"
    ],
    "a base class lost a method": [edit("abstract class Described", "hasattr(", "// "), ".hasattr is gone"]
  },
  "effect-partialwrap/dataset": {
    "an overload is gone": [edit("const rm:", "(name: string): (dataset", "// "), "rm needs more arguments"]
  },
  "effect-partialwrap/array": {
    "a class lost a method": [edit("class NdArray<", "reshape(", "// "), ".reshape is gone"],
    "a class lost a static method": [edit("class NdArray<", "static stack(", "// "), "NdArray.stack is gone"]
  },
  "effect-partialwrap/node": {
    "a layer provides less": [edit("const layer: Layer", " | CommandExecutor", ""), "no longer takes CommandExecutor"]
  }
}

const harmless = {
  "nothing": [],
  "new options, words and alternatives": [
    addTo("SearchOptions", "readonly maximize?: boolean"),
    edit("type MinimizeMethod", '"bfgs"', '"bfgs" | "powell"'),
    edit("interface ParameterOptions", "lower: ArrayLike<number>", "lower?: ArrayLike<number> | number")
  ],
  "new fields in results, also those that are handed back": [
    addTo("MorrisResult", "readonly notes: ReadonlyArray<string>"),
    addTo("MorrisIndices", "readonly median: number"),
    addTo("Trial", "readonly seconds: number"),
    addTo("Progress", "readonly best: number"),
    edit("class NdArray<", "reshape(", "flatten(): NdArray<D>\nreshape(")
  ],
  "a new error, and a new reason to stop": [
    edit(MINIMIZE, "E | CalibrationError", 'E | CalibrationError | import("released/core/errors").FileError'),
    edit("type StopReason", '"stalled"', '"stalled" | "timeout"')
  ],
  "a new base type, and a defaulted type parameter": [
    declareBefore("export interface SearchResult", "interface Noted { readonly notes: ReadonlyArray<string> }"),
    edit("interface SearchResult", "SearchResult", "SearchResult<Name extends string = string> extends Noted"),
    edit("interface SearchResult", "Record<string, number>", "Record<Name, number>"),
    edit("interface SearchResult", "ReadonlyArray<string>", "ReadonlyArray<Name>")
  ],
  "an overload in front": [
    edit(MINIMIZE, MINIMIZE, "export function minimize<P>(options: { parameters: P }): P\nexport function minimize"),
    edit("function minimize <", ") => Effect", "): Effect")
  ],
  "wider arguments, and a further one": [
    edit(MINIMIZE, "<E, R>", "<E, R, const P extends object = {}>"),
    edit(MINIMIZE, "Model<number, E, R>", "Model<number, E, R> | ((x: Array<number>) => Effect.Effect<number, E, R>)"),
    edit(MINIMIZE, "options: MinimizeOptions", "options: MinimizeOptions | { readonly parameters: P }, more?: 1")
  ],
  "a subtype of Model from a wrapper": [
    declareBefore(
      "export const withMask",
      "interface Named<A, E, R> extends Model<A, E, R> { (x: Record<string, number>): 1; names: string[] }"
    ),
    edit("export const withMask", "=> Model<", "=> Named<"),
    edit("export const functionWrapper", "=> Model<", "=> { readonly names: string[] } & Model<")
  ],
  "unexported types that are renamed or exported": [
    (text) => text.replaceAll(/\bFitOptions\b/g, "DigitOptions").replaceAll(/\bLoadedVariable\b/g, "Loaded"),
    edit("released:", "export type {", 'export type { ResultOf } from "released/core/model"\nexport type {')
  ],
  "a layer that provides more": [
    edit("const layer: Layer", "CommandExecutor", 'CommandExecutor | import("effect/Scope").Scope')
  ]
}

const breakingCases = Object.entries(breaking).flatMap(([entry, changes]) =>
  Object.entries(changes).map(([name, [change, fault]]) => ({ name, edits: [change], entry, fault }))
)
const harmlessCases = Object.entries(harmless).map(([name, edits]) => ({ name, edits }))
const cases = [...breakingCases, ...harmlessCases]

const nameCopy = (testCase) => `copy${cases.indexOf(testCase)}`
const locateCopy = (testCase) => `${folder}${nameCopy(testCase)}.d.ts`

let program

// One program holds the release and each changed copy of it, so that Effect's types are read once.
beforeAll(() => {
  const copies = cases.map((testCase) => {
    const changed = testCase.edits.reduce((text, apply) => apply(text), frozen)
    return [locateCopy(testCase), changed.replaceAll('"released', `"${nameCopy(testCase)}`)]
  })
  program = createProgram(folder, { [`${folder}api.d.ts`]: frozen, ...Object.fromEntries(copies) })
}, 90_000)

afterAll(() => void (program = undefined))

/** Compares the case's entry point, or all if it names none. */
const listFaults = (testCase) => {
  const checker = program.getTypeChecker()
  return compareApi(checker, (entry) => {
    const version = (testCase.entry ?? entry) === entry ? nameCopy(testCase) : "released"
    return checker.getAmbientModules().find(({ name }) => name === `"${version}:${entry}"`)
  })
}

describe("the guard of the released API", () => {
  for (const testCase of breakingCases) {
    it(`fails if ${testCase.name}`, () => {
      expect(listFaults(testCase)).toContainEqual(expect.stringContaining(testCase.fault))
    })
  }

  for (const testCase of harmlessCases) {
    it(`lets pass ${testCase.name}`, () => {
      expect(listErrors(program, locateCopy(testCase))).toEqual([])
      expect(listFaults(testCase)).toEqual([])
    })
  }
})
