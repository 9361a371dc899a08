/** The cells of a page. */
export const PAGE_CELLS = 1 << 17

interface PartialPage {
  /** Absent while the written cells are the first ones. */
  bits?: Uint8Array
  count: number
}

/** Gives how many of them were not set before. */
const setBits = (bits: Uint8Array, from: number, to: number): number => {
  let count = 0
  for (let cell = from; cell < to;) {
    const byte = cell >> 3
    if ((cell & 7) === 0 && cell + 8 <= to && bits[byte] === 0) {
      bits[byte] = 0xff
      count += 8
      cell += 8
    } else {
      count += ~bits[byte] >> (cell & 7) & 1
      bits[byte] |= 1 << (cell++ & 7)
    }
  }
  return count
}

/** Which cells of a variable have been written: a bit for each, but only on pages that are written out of order. */
export class Coverage {
  private readonly pages = new Map<number, PartialPage | "full">()

  /** The first `done` cells count as written, at a cost that does not depend on their number. */
  constructor(private readonly done: number = 0) {
    this.add(done - done % PAGE_CELLS, done % PAGE_CELLS)
  }

  add(start: number, length: number): void {
    for (let from = start, end = start + length; from < end;) {
      const index = Math.floor(from / PAGE_CELLS)
      const first = index * PAGE_CELLS
      const to = Math.min(end, first + PAGE_CELLS)
      this.addToPage(index, from - first, to - first)
      from = to
    }
  }

  /** How many cells of a page are written. */
  countOn(index: number): number {
    const page = this.pageAt(index)
    return page === "full" ? PAGE_CELLS : page?.count ?? 0
  }

  /** Tells for each cell of a page, counted from the page's start, whether it is written. */
  testOn(index: number): (cell: number) => boolean {
    const page = this.pageAt(index)
    const [bits, count] = [typeof page === "object" ? page.bits : undefined, this.countOn(index)]
    return bits === undefined ? (cell) => cell < count : (cell) => (bits[cell >> 3] >> (cell & 7) & 1) === 1
  }

  private pageAt(index: number): PartialPage | "full" | undefined {
    return (index + 1) * PAGE_CELLS <= this.done ? "full" : this.pages.get(index)
  }

  private addToPage(index: number, from: number, to: number): void {
    let page = this.pageAt(index)
    if (page === "full") return
    if (to - from === PAGE_CELLS) return void this.pages.set(index, "full")
    if (page === undefined) this.pages.set(index, page = { count: 0 })
    if (page.bits === undefined && from <= page.count) page.count = Math.max(page.count, to)
    else {
      if (page.bits === undefined) setBits(page.bits = new Uint8Array(PAGE_CELLS / 8), 0, page.count)
      page.count += setBits(page.bits, from, to)
    }
    if (page.count === PAGE_CELLS) this.pages.set(index, "full")
  }
}
