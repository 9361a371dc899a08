export type { TextEncoding } from "./encoding.ts"
export type { NumberFormat, ParameterValue } from "./formatNumber.ts"
export type { DecimalMark } from "./parseNumber.ts"
export type { BoundedParameters } from "./standardFormats.ts"
export {
  type ReaderOptions,
  standardOutputReader,
  standardParameterReader,
  standardParameterReaderBoundsMask,
  type StandardReader,
  standardTimeSeriesReader,
  standardTimeseriesReader
} from "./standardReaders.ts"
export { standardParameterWriter, standardParameterWriterBoundsMask, type WriterOptions } from "./standardWriters.ts"
