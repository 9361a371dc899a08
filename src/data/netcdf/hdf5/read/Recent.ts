/** A map that forgets old entries once their weights pass a limit. It always holds the newest one. */
export class Recent<Key, Value> {
  private readonly entries = new Map<Key, { readonly value: Value; readonly weight: number; wasUsed: boolean }>()
  private room: number

  constructor(limit: number) {
    this.room = limit
  }

  get(key: Key): Value | undefined {
    const entry = this.entries.get(key)
    if (entry !== undefined) entry.wasUsed = true
    return entry?.value
  }

  set(key: Key, value: Value, weight: number): Value {
    if (this.entries.has(key)) return value
    this.room -= weight
    for (const [oldest, entry] of this.entries) {
      if (this.room >= 0) break
      this.entries.delete(oldest)
      // What was used since its last turn goes to the back of the queue.
      if (entry.wasUsed) this.entries.set(oldest, { ...entry, wasUsed: false })
      else this.room += entry.weight
    }
    this.entries.set(key, { value, weight, wasUsed: false })
    return value
  }
}
