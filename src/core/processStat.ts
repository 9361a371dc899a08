/** What Linux tells of a process in `/proc/<pid>/stat`. */
export interface ProcessStat {
  readonly pid: string
  /** A letter, such as R for running, T for stopped and Z for ended but not yet collected. */
  readonly state: string
  readonly parent: string
  readonly group: string
  readonly session: string
  readonly threads: string
  /** Clock ticks since the machine started. Tells the process from a later one with the same id. */
  readonly started: string
}

/** Reads the text of `/proc/<pid>/stat`. The program's name comes second, in brackets, and may hold anything. */
export const parseStat = (stat: string): ProcessStat => {
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ")
  const [state, parent, group, session] = fields
  const pid = stat.slice(0, stat.indexOf(" "))
  return { pid, state, parent, group, session, threads: fields[17], started: fields[19] }
}

/** Whether it can do nothing more. A process also shows as Z while other threads outlive its first. */
export const hasEnded = ({ state, threads }: ProcessStat): boolean =>
  (state === "Z" || state === "X") && Number(threads) <= 1
