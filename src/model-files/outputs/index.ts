export {
  type CombinedReaderField,
  combineReaders,
  type ComposedReaderError,
  mapReader,
  type ReaderFunction
} from "./compose.ts"
export type { FileContent, ParsedOutput } from "./content.ts"
export { type JsonOptions, type JsonPath, type JsonPathValue, jsonReader, parseJsonPath, readJsonPath } from "./json.ts"
export { labelReader, parseLabel, readLabel } from "./label.ts"
export type { Occurrence, OccurrenceOptions, OccurrenceValue } from "./occurrence.ts"
export { parsePattern, patternReader, readPattern } from "./pattern.ts"
