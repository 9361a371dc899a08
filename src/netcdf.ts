export { writeBatchNetcdf } from "./batch/table/netcdf.ts"
export type { RunFileOptions } from "./core/files/types.ts"
export type { Index, Range } from "./data/array/indexing.ts"
export { NdArray } from "./data/array/NdArray.ts"
export { appendNetcdf } from "./data/netcdf/append.ts"
export type { AppendOptions } from "./data/netcdf/appendPlan.ts"
export type { Values, WriteOptions } from "./data/netcdf/assignment.ts"
export { copyFile, type CopyFileOptions } from "./data/netcdf/copyFile.ts"
export {
  type CopyAttributesOptions,
  copyDimensions,
  type CopyDimensionsOptions,
  copyGlobalAttributes,
  copyVariables,
  type CopyVariablesOptions,
  createVariables,
  type CreateVariablesOptions
} from "./data/netcdf/copyParts.ts"
export { createNetcdf, type CreateOptions, type NetcdfOutput } from "./data/netcdf/create.ts"
export {
  createNewVariable,
  getFillValueForDtype,
  getVariableDefinition,
  type NewVariable,
  type NewVariableOptions,
  setOutputFilename,
  type VariableDefinition
} from "./data/netcdf/definitions.ts"
export type { AttributeValue, AttributeValues, VariableOptions } from "./data/netcdf/Draft.ts"
export type { NetcdfError } from "./data/netcdf/errors.ts"
export {
  netcdfReader,
  type NetcdfTarget,
  type NetcdfWriter,
  netcdfWriter,
  type NetcdfWriterOptions
} from "./data/netcdf/modelFiles.ts"
export { type NetcdfInput, openNetcdf, type ReadOptions, readVariable } from "./data/netcdf/open.ts"
export type {
  Attribute,
  Attributes,
  Dimension,
  EnumMembers,
  Group,
  NetcdfFormat,
  NetcdfType,
  Storage,
  Variable
} from "./data/netcdf/schema.ts"
export type { Select } from "./data/netcdf/slabs.ts"

// Results hold types of these entry points. This loads no code, and lets a user's compiler name them.
export type {} from "./array.ts"
export type {} from "./index.ts"
