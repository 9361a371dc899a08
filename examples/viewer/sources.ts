import { Effect, ManagedRuntime, Scope } from "effect"
import { layer } from "effect-partialwrap/memory"
import { type Attributes, type Group, type NdArray, openNetcdf } from "effect-partialwrap/netcdf"
import { listz, loadz } from "effect-partialwrap/npz"

/** A variable of either kind of file. `read` takes an index, or null for all, on each dimension. */
export interface Field {
  readonly name: string
  readonly dimensions: ReadonlyArray<string>
  readonly shape: ReadonlyArray<number>
  readonly attributes: Attributes
  readonly read: (select: ReadonlyArray<number | null>) => Promise<NdArray>
}

export interface Source {
  readonly name: string
  /** By path, such as `forecast/tas`. */
  readonly fields: ReadonlyMap<string, Field>
  /** What cannot be drawn although it might hold numbers, with the reason. */
  readonly skipped: ReadonlyArray<string>
}

export const textOf = (field: Field, attribute: string): string => {
  const value = field.attributes[attribute] ?? ""
  return (typeof value === "string" ? value : value.dtype === "string" && value.size ? String(value.get(0)) : "").trim()
}

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1)

/** The variable that is named like one of a field's dimensions, from its group upwards. */
export const coordinateOf = ({ fields }: Source, field: Field, axis: number): Field | undefined => {
  const dimension = field.dimensions[axis]
  const groups = dimension.includes("/") ? [] : field.name.split("/").slice(0, -1)
  for (let depth = groups.length; depth >= 0; depth--) {
    const found = fields.get([...groups.slice(0, depth), dimension.replace(/^\//, "")].join("/"))
    if (found?.shape.length !== 1 || found.shape[0] !== field.shape[axis]) continue
    if (baseName(found.dimensions[0]) === baseName(dimension)) return found
  }
}

const isText = (dtype: string) => ["char", "string", "bytes"].includes(dtype)

const groupsOf = (group: Group, prefix = ""): Array<[string, Group]> => [
  [prefix, group],
  ...Object.entries(group.groups).flatMap(([name, inner]) => groupsOf(inner, `${prefix}${name}/`))
]

/** Gives the file a disk of its own in memory, which lasts as long as the page. */
export const openSource = async (name: string, bytes: Uint8Array): Promise<Source> => {
  const runtime = ManagedRuntime.make(layer({ files: { [name]: bytes } }))
  const run = runtime.runPromise
  const fields: Array<Field> = []
  const skipped: Array<string> = []
  try {
    if (bytes[0] === 0x50 && bytes[1] === 0x4b) {
      for (const listed of await run(listz(name))) {
        if (listed.problem !== undefined) skipped.push(`${listed.name}: ${listed.problem}`)
        else if (listed.dtype.startsWith("complex")) skipped.push(`${listed.name}: Complex numbers are not drawn.`)
        else if (!isText(listed.dtype)) {
          const { name: entry, shape } = listed
          // An npz entry can only be read whole, so it is kept.
          let whole: Promise<Record<string, NdArray>> | undefined
          fields.push({
            name: entry,
            dimensions: shape.map((_, axis) => `dim_${axis}`),
            shape,
            attributes: {},
            read: async (select) => (await (whole ??= run(loadz(name, { names: [entry] }))))[entry].slice(...select)
          })
        }
      }
    } else {
      const input = await run(Effect.flatMap(Scope.make(), (scope) => Scope.extend(openNetcdf(name), scope)))
      for (const [prefix, group] of groupsOf(input)) {
        for (const [item, reason] of Object.entries(group.unsupported)) {
          if (!item.includes(":")) skipped.push(`${prefix}${item}: ${reason}`)
        }
        for (const [item, variable] of Object.entries(group.variables)) {
          if (isText(variable.dtype)) continue
          fields.push({
            ...variable,
            name: prefix + item,
            read: (select) => run(input.read(prefix + item, { select }))
          })
        }
      }
    }
    const filled = fields.filter(({ shape }) => !shape.includes(0))
    if (filled.length === 0) throw new Error(["It has no numbers to show.", ...skipped].join("\n"))
    return { name, fields: new Map(filled.map((field) => [field.name, field])), skipped }
  } catch (error) {
    await runtime.dispose()
    throw error
  }
}
