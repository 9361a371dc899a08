const LARGE_BYTES = 1 << 24

let advise: ((memory: ArrayBufferView) => void) | undefined

/** Lets a platform make large new arrays cheaper to fill. */
export const adviseOnFreshMemory = (adviser: (memory: ArrayBufferView) => void): void => void (advise = adviser)

/** To be called on a new array before it is filled. */
export const fresh = <A extends ArrayBufferView>(memory: A): A => {
  if (memory.byteLength >= LARGE_BYTES) advise?.(memory)
  return memory
}
