import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import { hasEnded, type ProcessStat } from "../../core/processStat.ts"
import { hasVariable, listPids, type ProcessTable, readStat, readStats } from "./processTable.ts"
import { type ProcessTrace, RUN_VARIABLE } from "./tracking.ts"

/** What the processes of a run are known by. */
export interface Marks {
  readonly id: string
  readonly traces: ReadonlyArray<ProcessTrace>
}

/** Ten seconds, in the clock ticks of /proc: too soon for a stranger to have got the id of a session and left it. */
const EARLY_TICKS = 1000

const keyOf = ({ pid, started }: ProcessStat): string => `${pid}:${started}`

/**
 * The processes of one run: those with its id in their environment, those in its program's session, and from there
 * all children and all sessions that one of them leads. It remembers them, since a parent's end hides its children.
 */
export class Family {
  /** Whether the last look met a traced session that could not be told from a stranger's. Nobody in it is a member. */
  hasDoubts = false

  private readonly members = new Set<string>()
  private sessions: ReadonlySet<string>

  /** `sessions` are known to be the run's. */
  constructor(readonly table: ProcessTable, private readonly marks: Marks, sessions: ReadonlyArray<string> = []) {
    this.sessions = new Set(sessions)
  }

  /** The members that are alive now. */
  readonly look: Effect.Effect<ReadonlyArray<ProcessStat>, PlatformError> = Effect.suspend(() =>
    // A process that forks and ends during one pass hides its child from that pass.
    Effect.filterOrElse(this.scan(), (living) => living.length > 0, () => this.scan())
  )

  private scan(): Effect.Effect<ReadonlyArray<ProcessStat>, PlatformError> {
    return Effect.gen(this, function*() {
      const self = yield* readStat(this.table, "self")
      const pids = yield* listPids(this.table)
      const all = yield* readStats(this.table, pids.filter((pid) => pid !== self?.pid))
      for (const process of all) {
        if (yield* this.isTagged(process)) this.members.add(keyOf(process))
      }
      const found = this.gatherKin(all, this.findSessions(all))
      for (const process of found) this.members.add(keyOf(process))
      return found.filter((process) => !hasEnded(process))
    })
  }

  private isTagged(process: ProcessStat): Effect.Effect<boolean, PlatformError> {
    const { id, traces } = this.marks
    const isOlder = traces.length > 0 && traces.every(({ started }) => Number(process.started) < Number(started))
    return isOlder ? Effect.succeed(false) : hasVariable(this.table, process.pid, `${RUN_VARIABLE}=${id}`)
  }

  /** Linux gives the id of a session to nobody else until the last process has left it. */
  private findSessions(all: ReadonlyArray<ProcessStat>): Set<string> {
    const sessions = new Set(all.map(({ session }) => session).filter((session) => this.sessions.has(session)))
    this.hasDoubts = false
    for (const { process, started } of this.marks.traces) {
      const session = String(process)
      const leader = all.find(({ pid }) => pid === session)
      const inSession = all.filter((other) => other.session === session)
      const vouches = (other: ProcessStat): boolean => {
        const ticks = Number(other.started) - Number(started)
        return this.members.has(keyOf(other)) || ticks >= 0 && ticks < EARLY_TICKS
      }
      if (leader !== undefined) {
        if (leader.started === started) this.members.add(keyOf(leader))
      } else if (inSession.some(vouches)) {
        sessions.add(session)
      } else if (!inSession.every(hasEnded)) {
        this.hasDoubts = true
      }
    }
    return sessions
  }

  /** Adds to `sessions` those that a member leads. */
  private gatherKin(all: ReadonlyArray<ProcessStat>, sessions: Set<string>): Array<ProcessStat> {
    const found = new Map<string, ProcessStat>()
    const belongs = (process: ProcessStat): boolean =>
      this.members.has(keyOf(process)) || sessions.has(process.session) || found.has(process.parent)
    let before: number
    do {
      before = found.size
      for (const process of all) {
        if (!belongs(process)) continue
        found.set(process.pid, process)
        if (process.session === process.pid) sessions.add(process.session)
      }
    } while (found.size > before)
    this.sessions = sessions
    return [...found.values()]
  }
}
