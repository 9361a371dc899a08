export { writeBatchNpz } from "./batch/table/npz.ts"
export { NdArray } from "./data/array/NdArray.ts"
export type { LoadzOptions, NpzEntry } from "./data/npz/archive.ts"
export { formatNpy, formatNpz, parseNpy, parseNpz } from "./data/npz/bytes.ts"
export type { LoadOptions } from "./data/npz/decode.ts"
export type { ArrayInput, NamedArrays } from "./data/npz/encode.ts"
export type { LongDouble } from "./data/npz/floats.ts"
export { listz, load, loadz } from "./data/npz/load.ts"
export { save, savez, savezCompressed, updatez, updatezCompressed } from "./data/npz/save.ts"

// Results hold types of these entry points. This loads no code, and lets a user's compiler name them.
export type {} from "./array.ts"
export type {} from "./index.ts"
