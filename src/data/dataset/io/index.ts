export type { CsvOptions, DatasetFileError } from "./Format.ts"
export { read, type ReadOptions } from "./read.ts"
export { type FolderContent, type MergedFolder, readdir, type ReaddirOptions } from "./readdir.ts"
export { write } from "./write.ts"
