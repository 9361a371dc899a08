const TAB = 9
const LF = 10
const CR = 13
const SPACE = 32
const QUOTE = 34

const isLineEnd = (code: number): boolean => code === LF || code === CR

/** Cuts delimited text into cells, as they are written. What blanks, comments and quotes mean is left to the caller. */
export class CsvScanner {
  /** The position of the next character. */
  at = 0
  /** What the latest cell has between quotes, if it begins with one. A doubled quote has become one. */
  quoted: string | undefined = undefined
  /** What the latest cell has outside quotes. */
  bare = ""
  private readonly text: string
  private readonly separator: number
  private readonly otherSeparator: number

  /** Where a space is the separator, a tab is one too. */
  constructor(text: string, separator: string) {
    this.text = text
    this.separator = separator.charCodeAt(0)
    this.otherSeparator = separator === " " ? TAB : this.separator
  }

  get isAtEnd(): boolean {
    return this.at >= this.text.length
  }

  /** Reads up to the next separator or line end outside quotes. `false` if a quote is never closed. */
  readCell(): boolean {
    const { otherSeparator, separator, text } = this
    this.quoted = undefined
    if (this.next === QUOTE && !this.readQuoted()) return false
    let end = this.at
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end)
      if (code === separator || code === otherSeparator || isLineEnd(code)) break
    }
    this.bare = text.slice(this.at, end)
    this.at = end
    return true
  }

  /** Passes the separator after a cell. `false` at the end of the row. */
  takeSeparator(): boolean {
    if (this.isAtEnd || isLineEnd(this.next)) return false
    this.at++
    return true
  }

  /** Passes spaces, and tabs unless they alone part the cells. */
  skipBlanks(): void {
    while (this.next === SPACE || (this.next === TAB && this.separator !== TAB)) this.at++
  }

  /** Passes the end of a row, and any empty lines after it. */
  skipLineEnds(): void {
    while (isLineEnd(this.next)) this.at++
  }

  private get next(): number {
    return this.text.charCodeAt(this.at)
  }

  private readQuoted(): boolean {
    const { text } = this
    let close = text.indexOf('"', this.at + 1)
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2)
    if (close < 0) return false
    this.quoted = text.slice(this.at + 1, close).replaceAll('""', '"')
    this.at = close + 1
    return true
  }
}
