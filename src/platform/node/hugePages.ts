import { loadLibc } from "./process/libc.ts"

const MADV_HUGEPAGE = 14
const HUGE_PAGE_BYTES = 2 ** 21

/** Asks Linux for huge pages, as numpy does: most of the time of reading a big array goes to mapping small ones. */
export const useHugePages = (memory: ArrayBufferView): void => {
  const libc = loadLibc()
  if (libc === undefined) return
  const address = Number(libc.addressOf(memory, memory, 0))
  const start = Math.ceil(address / HUGE_PAGE_BYTES) * HUGE_PAGE_BYTES
  libc.madvise(
    start,
    Math.floor((address + memory.byteLength - start) / HUGE_PAGE_BYTES) * HUGE_PAGE_BYTES,
    MADV_HUGEPAGE
  )
}
