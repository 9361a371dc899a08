import { parseNumber } from "../../src/text/parseNumber.ts"
import { scanNumber } from "../../src/text/scanNumber.ts"

const scanned = new Float64Array(1)

/** Reads a cell as the table reader does: by the quick scan where that is sure, and otherwise as text. */
export const parseNumberBytes = (bytes: Buffer, start: number, end: number) =>
  scanNumber(bytes, start, end, ".".charCodeAt(0), scanned, 0) === end
    ? scanned[0]
    : parseNumber(bytes.toString("utf8", start, end))
