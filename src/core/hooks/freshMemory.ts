import { type Hook, makeHook } from "./Hook.ts"

const LARGE_BYTES = 1 << 24

type Adviser = (memory: ArrayBufferView) => void

/** The host of offers about memory. Arrays are made by plain functions, which have no layer to ask. */
export const heap: object = {}

/** Lets a platform make large new arrays on the `heap` cheaper to fill. */
export const memoryAdviser: Hook<object, Adviser> = makeHook("memoryAdviser", {
  fallback: () => {},
  isInherited: true
})

/** To be called on a new array before it is filled. */
export const fresh = <A extends ArrayBufferView>(memory: A): A => {
  if (memory.byteLength >= LARGE_BYTES) memoryAdviser.of(heap)(memory)
  return memory
}
