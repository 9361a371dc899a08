// Compares each export of a release with today's export of that name.
import { readFileSync } from "node:fs"
import { createRequire } from "node:module"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import ts from "typescript"
import { compareTypeParameters, dropRepeats, INPUT, makeComparer, OUTPUT } from "./compareTypes.mjs"
import { createProgram, isTypeOnly, listErrors, resolveAlias } from "./compiler.mjs"
import { countTypeArguments } from "./typeKinds.mjs"

const { Class, Type, Value } = ts.SymbolFlags

const findTypeParameters = (symbol) => symbol.declarations.find((node) => node.typeParameters)?.typeParameters

/** The entry points in a frozen `api.d.ts`, each with its `name` and its `module`. */
export const listReleasedEntries = (checker) =>
  checker.getAmbientModules().flatMap((module) => {
    const name = /^"released:(.*)"$/.exec(module.name)?.[1]
    return name === undefined ? [] : [{ name, module }]
  })

/** The symbols that a module exports with a `meaning`, which is `Value` or `Type`, by name. */
const listExports = (checker, module, meaning) => {
  const exports = checker.getExportsOfModule(module).filter((exported) => meaning === Type || !isTypeOnly(exported))
  const named = exports.map((exported) => [exported.name, resolveAlias(checker, exported)])
  return new Map(named.filter(([, symbol]) => symbol.flags & meaning))
}

/** Lists what would break a program written against the release. `findCurrent` gives today's module of a name. */
export const compareApi = (checker, findCurrent) => {
  const entries = listReleasedEntries(checker)
  const frozenFile = entries[0].module.declarations[0].getSourceFile()
  const { compare, roles } = makeComparer(checker, (node) => node.getSourceFile() === frozenFile)

  const compareValue = (old, now) => compare(checker.getTypeOfSymbol(old), checker.getTypeOfSymbol(now), OUTPUT)

  /** A type is held to the roles in which the released functions use it, or else to either. */
  const compareType = (old, now) => {
    const [oldParameters, newParameters] = [old, now].map(findTypeParameters)
    if (oldParameters === undefined && countTypeArguments(newParameters).fewest > 0) {
      return [{ path: "", cause: { problem: "needs type arguments" } }]
    }
    const compareAs = (role) =>
      compare(checker.getDeclaredTypeOfSymbol(old), checker.getDeclaredTypeOfSymbol(now), role)
    const knownRoles = old.flags & Class
      ? [OUTPUT]
      : usedAs.get(old) ?? (/Options?$/.test(old.name) ? [INPUT] : undefined)
    const faults = knownRoles?.flatMap(compareAs) ?? (compareAs(OUTPUT).length === 0 ? [] : compareAs(INPUT))
    return [...compareTypeParameters(oldParameters, newParameters), ...faults]
  }

  const compareExports = (meaning, compareSymbols) =>
    entries.flatMap(({ module, name: entry }) => {
      const today = listExports(checker, findCurrent(entry), meaning)
      return [...listExports(checker, module, meaning)].flatMap(([name, old]) => {
        const now = today.get(name)
        const faults = now ? compareSymbols(old, now) : [{ path: "", cause: { problem: "is gone" } }]
        return faults.map(({ cause, path }) => ({ entry, path: name + path, cause }))
      })
    })

  const ofValues = compareExports(Value, compareValue)
  const usedAs = new Map(Array.from(roles, ([symbol, met]) => [symbol, [...met]]))
  const faults = dropRepeats([...ofValues, ...compareExports(Type, compareType)])
  return [...new Set(faults.map(({ cause, entry, path }) => `${entry}: ${path} ${cause.problem}`))].sort()
}

/** A declaration can outlive its value, as after `export type`. */
const listMissingValues = async (checker, project, { module, name: entry }) => {
  const loaded = await import(pathToFileURL(createRequire(join(project, "package.json")).resolve(entry)))
  const listMissing = (symbol, value, path) => {
    if (value === undefined) return [`${entry}: ${path.join(".")} is gone at run time`]
    if (!(symbol.flags & ts.SymbolFlags.ValueModule)) return []
    return [...listExports(checker, symbol, Value)]
      .flatMap(([name, member]) => listMissing(member, value[name], [...path, name]))
  }
  return listMissing(module, loaded, [])
}

/** Holds the package that the project has installed to the project's `api.d.ts`. */
export const checkApi = async (project) => {
  const frozenFile = join(project, "api.d.ts")
  const importingFile = join(project, "entries.ts")
  const frozen = readFileSync(frozenFile, "utf8")
  const imports = Array.from(
    frozen.matchAll(/^declare module "released:(.*)"/gm),
    ([, name]) => `import {} from "${name}"`
  )
  const program = createProgram(project, { [frozenFile]: frozen, [importingFile]: imports.join("\n") })
  const checker = program.getTypeChecker()
  const entries = listReleasedEntries(checker)
  const checked = `${entries.flatMap(({ module }) => checker.getExportsOfModule(module)).length} exports`

  // A type that cannot be resolved would pass for anything.
  const unresolved = [frozenFile, importingFile].flatMap((file) => listErrors(program, file))
  if (unresolved.length > 0) return { checked, faults: unresolved }

  const specifiers = program.getSourceFile(importingFile).statements.map(({ moduleSpecifier }) => moduleSpecifier)
  const findCurrent = (name) => checker.getSymbolAtLocation(specifiers.find(({ text }) => text === name))
  const missing = await Promise.all(entries.map((entry) => listMissingValues(checker, project, entry)))
  return { checked, faults: [...compareApi(checker, findCurrent), ...missing.flat()] }
}
