import * as Effect from "effect/Effect"
import { checkedContent } from "../../../core/errors/attempt.ts"
import { refuse } from "../../../core/errors/errors.ts"
import { without } from "../../../core/records.ts"
import { NdArray } from "../../array/NdArray.ts"
import type { NetcdfSource } from "../../netcdf/codec.ts"
import { createNetcdf } from "../../netcdf/create.ts"
import { hasType } from "../../netcdf/Draft.ts"
import { groupsOf, pathOf, placesOf } from "../../netcdf/lookup.ts"
import { inputOf, type NetcdfInput, openSource } from "../../netcdf/open.ts"
import type * as Netcdf from "../../netcdf/schema.ts"
import type { AttributeValue, Variable } from "../Dataset.ts"
import { about } from "../operation.ts"
import type { Content, Format, Omission, OpenDatasetFile, Request } from "./Format.ts"
import {
  attributesFrom,
  attributesTo,
  checkNotReserved,
  isLiteral,
  meaningOf,
  storedOf,
  valuesFrom
} from "./netcdfValues.ts"

/** Where HDF5 keeps the names of a variable's axes. */
const LABELS = "DIMENSION_LABELS"

/** Flattens groups: a variable, dimension or attribute in one goes by its path. */
const describe = (
  root: Netcdf.Group
): Omit<OpenDatasetFile, "load"> & { readonly stored: Map<string, Netcdf.Variable> } => {
  const groups = groupsOf(root)
  const lengths = new Map(
    groups.flatMap(([prefix, { dimensions }]) =>
      Object.entries(dimensions).map(([name, { size }]) => [prefix + name, size] as const)
    )
  )
  const defined = new Set(lengths.keys())
  const dimsOf = (name: string, { attributes, dimensions, shape }: Netcdf.Variable): Array<string> =>
    dimensions.map((dimension, axis) => {
      const labels = attributes[LABELS]
      const label = labels instanceof NdArray && dimension.startsWith("phony_dim_") ? labels.data[axis] : undefined
      if (typeof label === "string" && label !== "" && (lengths.get(label) ?? shape[axis]) === shape[axis]) {
        lengths.set(label, shape[axis])
        return label
      }
      return groups.length === 1 ? dimension : placesOf(pathOf(name), dimension).find((at) => defined.has(at))!
    })

  const [stored, variables] = [new Map<string, Netcdf.Variable>(), new Map<string, Variable>()]
  const [unsupported, omissions] = [new Map<string, string>(), [] as Array<Omission>]
  const attributes: Array<readonly [string, AttributeValue]> = []
  for (const [prefix, group] of groups) {
    for (const [name, value] of Object.entries(attributesFrom(group.attributes))) {
      attributes.push([prefix + name, value])
    }
    for (const [name, variable] of Object.entries(group.variables)) {
      const meaning = meaningOf(variable)
      stored.set(prefix + name, variable)
      variables.set(prefix + name, {
        dims: dimsOf(prefix + name, variable),
        shape: variable.shape,
        dtype: meaning.dtype,
        data: undefined,
        attributes: LABELS in meaning.attributes ? without(meaning.attributes, [LABELS]) : meaning.attributes
      })
    }
    for (const [item, reason] of Object.entries(group.unsupported)) {
      const owner = [item.slice(0, item.indexOf(":")), item.slice(0, item.lastIndexOf(":"))]
        .find((name) => item.includes(":") && (name === "" || Object.hasOwn(group.variables, name)))
      if (owner === undefined) unsupported.set(prefix + item, reason)
      else omissions.push({ owner: owner ? prefix + owner : undefined, what: `attribute ${prefix}${item} (${reason})` })
    }
    const parts = [group.variables, group.attributes, group.groups, group.unsupported]
    if (prefix !== "" && parts.every((part) => Object.keys(part).length === 0)) {
      omissions.push({ owner: undefined, what: `group ${prefix} (it is empty)` })
    }
  }
  return { stored, variables, attributes: Object.fromEntries(attributes), unsupported, omissions, dimensions: lengths }
}

type Load = (input: NetcdfInput, requests: ReadonlyArray<Request>) => ReturnType<OpenDatasetFile["load"]>

const loaderOf = (stored: ReadonlyMap<string, Netcdf.Variable>, isHdf5: boolean): Load => (input, requests) =>
  Effect.forEach(requests, ([name, select]) => {
    const variable = stored.get(name)!
    return Effect.flatMap(
      input.read(name, { select, raw: isLiteral(variable, isHdf5) }),
      (values) => checkedContent(() => valuesFrom(values, variable), `${name} in ${input.file}`)
    )
  })

/** It is made apart from `open`, so that whoever keeps it does not keep the caches of the first handle. */
const laterLoaderOf =
  (file: string, reopen: NetcdfSource["reopen"], load: Load): OpenDatasetFile["load"] => (requests) =>
    reopen.pipe(
      Effect.flatMap((source) => inputOf(file, source)),
      Effect.flatMap((input) => load(input, requests)),
      Effect.scoped
    )

const open = (isHdf5: boolean): Format["open"] =>
  Effect.fnUntraced(function*(file: string) {
    const source = yield* openSource(file)
    const input = yield* inputOf(file, source)
    const { stored, ...described } = describe(input)
    const load = loaderOf(stored, isHdf5)
    return {
      ...described,
      load: (requests) => load(input, requests),
      loadLater: laterLoaderOf(file, source.reopen, load)
    } satisfies OpenDatasetFile
  })

const groupOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")))

interface Plan {
  /** The attributes of each group, parents first. */
  readonly groups: Map<string, Array<readonly [string, Netcdf.Attribute]>>
  readonly lengths: Map<string, number>
  readonly variables: Array<
    readonly [string, ReturnType<typeof storedOf> & { readonly dimensions: ReadonlyArray<string> }]
  >
}

const planOf = (content: Content, format: Netcdf.NetcdfFormat, isHdf5: boolean): Plan => {
  const { groups, lengths, variables }: Plan = { groups: new Map([["", []]]), lengths: new Map(), variables: [] }
  const enter = (path: string): void => {
    const parts = path.split("/")
    if (parts.includes("")) refuse(`"${path}" is no netCDF name: a "/" stands between the names of groups.`)
    for (let depth = 1; depth < parts.length; depth++) {
      const group = parts.slice(0, depth).join("/")
      if (!groups.has(group)) groups.set(group, [])
    }
  }
  for (const [path, value] of Object.entries(attributesTo(content.attributes))) {
    const name = path.slice(path.lastIndexOf("/") + 1)
    enter(path)
    if (format === "netcdf4") checkNotReserved({ [name]: value })
    groups.get(groupOf(path))!.push([name, value])
  }
  for (const [dim, length] of content.dimensions ?? []) {
    enter(dim)
    lengths.set(dim, length)
  }
  for (const [name, variable] of content.variables) {
    about(name, () => {
      const { dims, shape } = variable
      for (const path of [name, ...dims]) enter(path)
      dims.forEach((dim, axis) => lengths.set(dim, shape[axis]))
      const stored = storedOf(variable, isHdf5)
      if (!hasType(format, stored.dtype)) refuse(`An .nc3 file holds no ${stored.dtype}. Convert it, or use .nc.`)
      if (format === "netcdf4") checkNotReserved(stored.attributes)
      const labels: Netcdf.Attributes = isHdf5 && dims.length > 0 ? { [LABELS]: NdArray.from(dims) } : {}
      const dimensions = dims.map((dim) => name.includes("/") ? `/${dim}` : dim)
      variables.push([name, { ...stored, attributes: { ...stored.attributes, ...labels }, dimensions }])
    })
  }
  return { groups, lengths, variables }
}

const write = (format: Netcdf.NetcdfFormat, isHdf5: boolean): Format["write"] =>
  Effect.fnUntraced(function*(file: string, content: Content) {
    const { groups, lengths, variables } = yield* checkedContent(() => planOf(content, format, isHdf5))
    const output = yield* createNetcdf(file, { format })
    for (const [group, attributes] of groups) {
      if (group !== "") yield* output.defineGroup(group)
      yield* output.setAttributes(group || "/", Object.fromEntries(attributes))
    }
    for (const [dim, length] of lengths) yield* output.defineDimension(dim, length || "unlimited")
    for (const [name, definition] of variables) yield* output.defineVariable(name, definition)
    for (const [name, { values }] of variables) if (values.size > 0) yield* output.write(name, values, { raw: true })
    yield* output.commit
  }, Effect.scoped)

export const netcdf4: Format = { open: open(false), write: write("netcdf4", false) }
export const netcdf3: Format = { open: open(false), write: write("64bit-offset", false) }
export const hdf5: Format = { open: open(true), write: write("netcdf4", true) }
