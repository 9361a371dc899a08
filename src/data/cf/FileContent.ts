import type { Variable } from "../dataset/Dataset.ts"
import { isSame } from "./equality.ts"
import {
  hasTarget,
  namesIn,
  type Namespace,
  type Reference,
  REFERRING,
  renameReferences,
  resolve
} from "./references.ts"
import { addTo, hasAxis, Web } from "./Web.ts"

/** The variables and dimensions of one field, under the names that it has for them. */
export interface FieldContent extends Namespace {
  /** The field's own variable. */
  readonly name: string
  /** Those of its attributes that it has only as a field, and not where another field names it. */
  readonly fieldAttributes: ReadonlyArray<string>
}

type Rename = (name: string) => string

/** How many values tell variables of one name apart well enough to spare most comparisons. */
const SAMPLE = 8

/** Text that is the same for variables or dimensions that could be shared. */
const fingerprint = (field: FieldContent, name: string): string => {
  const data = field.variables.get(name)?.data
  return JSON.stringify([
    name,
    field.lengths.get(name),
    String([data?.shape, data?.data.slice(0, SAMPLE), data?.data.at(-1)])
  ])
}

const renameVariable = (field: FieldContent, variable: Variable, rename: Rename): Variable => ({
  ...variable,
  dims: variable.dims.map(rename),
  attributes: renameReferences(
    variable.attributes,
    ({ name, role }) => hasTarget(field, name, role) ? rename(name) : name
  )
})

/** The variables that a variable names, but that its field does not have. */
const findAbsent = (field: FieldContent, { attributes }: Variable): Array<string> =>
  namesIn(attributes, "variable").filter((name) => !field.variables.has(name))

const listCompressors = (web: Web, dim: string, rename: Rename): string =>
  String(web.compressorsOf(dim).map(rename).sort())

/** Fields side by side in one file. They share what is equal, and what differs under one name gets a number. */
export class FileContent implements Namespace {
  readonly variables = new Map<string, Variable>()
  readonly lengths = new Map<string, number>()
  /** The names that fields bring along. None of them is given to something else. */
  private readonly original: ReadonlySet<string>
  /** By dimension, the variables that make it a gathered or ragged one. */
  private readonly compressors = new Map<string, string>()
  /** `fieldAttributes` by the name of the field. */
  private readonly fields = new Map<string, ReadonlyArray<string>>()
  /** By variable, what it names that its field does not have. */
  private readonly absent = new Map<string, ReadonlyArray<string>>()
  private readonly lastNumbers = new Map<string, number>()
  private readonly numbersByFingerprint = new Map<string, Array<number>>()

  constructor(fields: ReadonlyArray<FieldContent>) {
    this.original = new Set(fields.flatMap(({ lengths, variables }) => [...lengths.keys(), ...variables.keys()]))
    for (const field of fields) this.add(field)
    for (const [name, variable] of this.variables) {
      const attributes = renameReferences(variable.attributes, (reference) => this.spell(name, reference))
      this.variables.set(name, { ...variable, attributes })
    }
  }

  private add(field: FieldContent): void {
    const web = new Web(field.variables)
    const rename = this.chooseNames(field, web)
    for (const [dim, length] of field.lengths) {
      this.lengths.set(rename(dim), length)
      this.compressors.set(rename(dim), listCompressors(web, dim, rename))
    }
    for (const [name, variable] of field.variables) {
      if (name !== field.name && this.variables.has(rename(name))) continue
      this.variables.set(rename(name), renameVariable(field, variable, rename))
      this.absent.set(rename(name), findAbsent(field, variable))
    }
    this.fields.set(rename(field.name), field.fieldAttributes)
  }

  /** Numbers a field's names until none of them stands for something else in the file. */
  private chooseNames(field: FieldContent, web: Web): Rename {
    const numbers = new Map<string, number>()
    const rename: Rename = (name) => numbers.has(name) ? `${name}_${numbers.get(name)}` : name
    const differsItself = (name: string): boolean =>
      numbers.has(name) && this.original.has(rename(name)) ||
      this.differsAsDimension(field, name, rename(name)) ||
      this.differsAsVariable(field, name, rename, REFERRING)
    const differsInLinks = (name: string): boolean =>
      field.lengths.has(name) && this.compressors.has(rename(name)) &&
        this.compressors.get(rename(name)) !== listCompressors(web, name, rename) ||
      this.differsAsVariable(field, name, rename, [])

    // Variables depend on the names of their dimensions, and links on all names, so these come last.
    const names = [...new Set([...field.lengths.keys(), ...field.variables.keys()])]
    const findClash = (): string | undefined => names.find(differsItself) ?? names.find(differsInLinks)
    for (let name = findClash(); name !== undefined; name = findClash()) {
      numbers.set(name, this.nextNumber(field, name, numbers.get(name) ?? 0))
    }
    for (const [name, number] of numbers) {
      if (number <= (this.lastNumbers.get(name) ?? 0)) continue
      this.lastNumbers.set(name, number)
      if (name !== field.name) addTo(this.numbersByFingerprint, fingerprint(field, name), number)
    }
    return rename
  }

  /** A number under which the same thing may be there already, or else one that is not in use. */
  private nextNumber(field: FieldContent, name: string, tried: number): number {
    const alike = this.numbersByFingerprint.get(fingerprint(field, name))
    return alike?.find((number) => number > tried) ?? Math.max(tried, this.lastNumbers.get(name) ?? 0) + 1
  }

  /** To share a dimension is to share its coordinate variable, or the lack of one. */
  private differsAsDimension(field: FieldContent, dim: string, to: string): boolean {
    if (!field.lengths.has(dim) || !this.lengths.has(to)) return false
    return this.lengths.get(to) !== field.lengths.get(dim) ||
      hasAxis(this.variables, to) !== hasAxis(field.variables, dim)
  }

  private differsAsVariable(field: FieldContent, name: string, rename: Rename, ignore: ReadonlyArray<string>): boolean {
    const [mine, there] = [field.variables.get(name), this.variables.get(rename(name))]
    if (mine === undefined || there === undefined) return false
    const asField = this.fields.get(rename(name))
    if (name === field.name && asField !== undefined) return true
    const fieldAttributes = name === field.name ? field.fieldAttributes : asField ?? []
    return !isSame(there, renameVariable(field, mine, rename), [...ignore, ...fieldAttributes]) ||
      String(this.absent.get(rename(name))) !== String(findAbsent(field, mine))
  }

  /** A name as an attribute of the variable `from` must have it in the file. */
  private spell(from: string, reference: Reference): string | undefined {
    const { name, role } = reference
    if (!hasTarget(this, name, role)) return name
    if (role === "variable" && this.absent.get(from)!.includes(name)) {
      // Another field has brought a variable of this name, such as the areas of the cells. It must be of this grid.
      const { dims } = this.variables.get(from)!
      if (!this.variables.get(name)!.dims.every((dim) => dims.includes(dim))) return undefined
    }
    // A path without a leading slash would be relative to the variable's group.
    return name.includes("/") || resolve(this, from, reference) !== name ? `/${name}` : name
  }
}
