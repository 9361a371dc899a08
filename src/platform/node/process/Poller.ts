import process from "node:process"
import { type Libc, O_CLOEXEC } from "./libc.ts"

const ADD = 1
const DELETE = 2
const READABLE = 1
const BATCH = 64
// `struct epoll_event` in 32-bit words: packed on x64, padded elsewhere.
const [EVENT_WORDS, DATA_WORD] = process.arch === "x64" ? [3, 1] : [4, 2]

/** Calls back when descriptors become readable. One epoll set serves all, as a libuv handle for each costs more. */
export class Poller {
  private readonly handlers = new Map<number, () => void>()
  private readonly request = new Int32Array(EVENT_WORDS)
  private readonly events = new Int32Array(EVENT_WORDS * BATCH)
  private readonly handle: ReturnType<Libc["poll"]>

  private constructor(private readonly libc: Libc, private readonly epoll: number) {
    this.handle = libc.poll(epoll, { readable: true }, () => this.dispatch())
    this.handle.unref()
  }

  static open(libc: Libc): Poller | undefined {
    const epoll = libc.epollCreate(O_CLOEXEC)
    return epoll < 0 ? undefined : new Poller(libc, epoll)
  }

  /** `onReadable` must cope with a false alarm. */
  watch(fd: number, onReadable: () => void): boolean {
    this.request[0] = READABLE
    this.request[DATA_WORD] = fd
    if (this.libc.epollControl(this.epoll, ADD, fd, this.request) < 0) return false
    if (this.handlers.size === 0) this.handle.ref()
    this.handlers.set(fd, onReadable)
    return true
  }

  close(fd: number): void {
    if (this.handlers.delete(fd)) {
      this.libc.epollControl(this.epoll, DELETE, fd, this.request)
      if (this.handlers.size === 0) this.handle.unref()
    }
    this.libc.close(fd)
  }

  private dispatch(): void {
    const count = this.libc.epollWait(this.epoll, this.events, BATCH, 0)
    for (let index = 0; index < count; index++) this.handlers.get(this.events[index * EVENT_WORDS + DATA_WORD])?.()
  }
}
