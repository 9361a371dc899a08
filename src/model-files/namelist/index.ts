export { parseNamelist, patchNamelistText } from "./content.ts"
export { namelistReader, namelistWriter, patchNamelist, readNamelist } from "./files.ts"
export type {
  Namelist,
  NamelistChange,
  NamelistComplex,
  NamelistGroup,
  NamelistOptions,
  NamelistPatchOptions,
  NamelistScalar,
  NamelistValue
} from "./types.ts"
