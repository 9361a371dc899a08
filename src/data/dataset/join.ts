import { refuse } from "../../core/errors/errors.ts"
import { own, without } from "../../core/records.ts"
import { commonDtype } from "../array/convert.ts"
import { allocate, type ArrayParts, sizeOf } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { concatenate, transpose } from "../array/rearrange.ts"
import { comparable, storageAttributes } from "./attributeValues.ts"
import type { Parts } from "./commonUnits.ts"
import type { Attributes, AttributeValue, Variable } from "./Dataset.ts"

/** Later values override earlier ones. */
export const mergedAttributes = (all: ReadonlyArray<{ readonly attributes: Attributes }>): Attributes => {
  const merged = new Map<string, AttributeValue>()
  for (const { attributes } of all) for (const name of Object.keys(attributes)) merged.set(name, attributes[name])
  return Object.fromEntries(merged)
}

/** One file's packing or range may not hold another's values, so those are kept only where all agree. */
const joinedAttributes = (parts: ReadonlyArray<Variable>): Attributes => {
  const merged = mergedAttributes(parts)
  const differs = (name: string): boolean => {
    const value = comparable(own(merged, name))
    return value !== undefined && parts.some(({ attributes }) => comparable(own(attributes, name)) !== value)
  }
  const storedAlike = parts.every(({ dtype }) => dtype === parts[0].dtype) && !storageAttributes.some(differs)
  return without(merged, [...storedAlike ? [] : storageAttributes, ...["actual_range"].filter(differs)])
}

/** For each of `dims`, its axis in `from`. */
const axesOf = (from: ReadonlyArray<string>, dims: ReadonlyArray<string>): Array<number> => {
  const left: Array<string | undefined> = [...from]
  return dims.map((dim) => {
    const axis = left.indexOf(dim)
    if (axis >= 0) left[axis] = undefined
    return axis
  })
}

/**
 * Joins the parts of a variable along `dim`, which comes first if none of them has it. `lengths` is each dataset's
 * share of `dim`. Where a share is 1, the part may lack the dimension.
 */
export const join = (parts: Parts, dim: string, lengths: ReadonlyArray<number>): Variable => {
  const present = parts.filter((part) => part !== undefined)
  const model = present.find((part) => part.dims.includes(dim))
    ?? { dims: [dim, ...present[0].dims], shape: [1, ...present[0].shape] }
  const { dims } = model
  const axis = dims.indexOf(dim)
  if (dims.lastIndexOf(dim) !== axis) refuse(`It has "${dim}" twice, so it cannot be merged along it.`)
  const dtype = present.map((part) => part.dtype).reduce(commonDtype)
  const first = present.find((part) => part.data !== undefined)?.data

  const pieces = parts.map((part, index): ArrayParts | undefined => {
    const shape = model.shape.with(axis, lengths[index])
    if (part !== undefined) {
      const hasDim = part.dims.includes(dim)
      const [ownDims, ownShape] = hasDim ? [part.dims, part.shape] : [[dim, ...part.dims], [1, ...part.shape]]
      const axes = axesOf(ownDims, dims)
      if (ownDims.length !== dims.length || axes.some((from, to) => ownShape[from] !== shape[to])) {
        const describe = (names: ReadonlyArray<string>, sizes: ReadonlyArray<number>): string =>
          `(${names.map((name, at) => `${name}: ${sizes[at]}`).join(", ")})`
        refuse(
          `Dataset ${index} has it as ${describe(part.dims, part.shape)}, where ${describe(dims, shape)} is needed.`
        )
      }
      if (part.data !== undefined) return transpose({ ...part.data, shape: ownShape }, axes)
    }
    return first &&
      { dtype, shape, data: allocate(dtype, shape), missing: new Uint8Array(sizeOf(shape)).fill(1), unit: first.unit }
  })
  return {
    dims,
    shape: model.shape.with(axis, lengths.reduce((total, length) => total + length, 0)),
    dtype,
    data: first && new NdArray(concatenate(pieces as Array<ArrayParts>, axis)),
    attributes: joinedAttributes(present)
  }
}
