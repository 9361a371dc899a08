// ds-format writes gaps in its last rows just as a spreadsheet pads its table: as rows of only separators.
import type { Omission } from "../Format.ts"
import { isEmpty, type Row } from "./rows.ts"

/** What becomes of the rows at the end of a file. */
export interface Ending {
  readonly droppedRows: number
  readonly omissions: ReadonlyArray<Omission>
}

const ALL_KEPT: Ending = { droppedRows: 0, omissions: [] }

/** Is shown each row below the header, and tells how many at the end are padding. */
export class Padding {
  /** The empty rows since the last other one. */
  private count = 0
  private firstLine = 0
  private hasSeparators = false
  private hasInnerGaps = false

  add(row: Row): void {
    if (isEmpty(row) && !row.isQuoted.includes(true)) {
      if (this.count++ === 0) this.firstLine = row.line
      this.hasSeparators = row.cells.length > 1
    } else {
      this.hasInnerGaps ||= this.count > 0
      this.count = 0
    }
  }

  /** `trailingGaps` is the user's option. */
  judge(trailingGaps: boolean | undefined): Ending {
    if (this.count === 0 || trailingGaps === true) return ALL_KEPT
    if (trailingGaps === false || !this.hasSeparators) return { droppedRows: this.count, omissions: [] }
    // What is a gap further up is one here too.
    if (this.hasInnerGaps) return ALL_KEPT
    const what = `the rows of empty cells at its end, from line ${this.firstLine}. ` +
      "Set { csv: { trailingGaps } } to true if they are gaps, or to false if they are not"
    return { droppedRows: this.count, omissions: [{ owner: undefined, what }] }
  }
}
