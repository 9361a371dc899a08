export type { Index, Range } from "./array/indexing.ts"
export { NdArray } from "./array/NdArray.ts"
export type { Values, WriteOptions } from "./netcdf/assignment.ts"
export { writeBatchNetcdf } from "./netcdf/batch.ts"
export { copyFile, type CopyFileOptions } from "./netcdf/copyFile.ts"
export {
  type CopyAttributesOptions,
  copyDimensions,
  type CopyDimensionsOptions,
  copyGlobalAttributes,
  copyVariables,
  type CopyVariablesOptions,
  createVariables,
  type CreateVariablesOptions
} from "./netcdf/copyParts.ts"
export { createNetcdf, type CreateOptions, type NetcdfOutput } from "./netcdf/create.ts"
export {
  createNewVariable,
  getFillValueForDtype,
  getVariableDefinition,
  type NewVariable,
  type NewVariableOptions,
  setOutputFilename,
  type VariableDefinition
} from "./netcdf/definitions.ts"
export type { AttributeValue, AttributeValues, VariableOptions } from "./netcdf/Draft.ts"
export type { NetcdfError } from "./netcdf/errors.ts"
export { netcdfReader, type NetcdfTarget, netcdfWriter, type NetcdfWriterOptions } from "./netcdf/modelFiles.ts"
export { type NetcdfInput, openNetcdf, type ReadOptions, readVariable } from "./netcdf/open.ts"
export type {
  Attribute,
  Attributes,
  Dimension,
  Group,
  NetcdfFormat,
  NetcdfType,
  Storage,
  Variable
} from "./netcdf/schema.ts"
export type { Select } from "./netcdf/slabs.ts"
