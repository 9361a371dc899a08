export type { CsvOptions, DatasetFileError } from "./Format.ts"
export { read, type ReadOptions } from "./read.ts"
export { write } from "./write.ts"
