import { execFileSync } from "node:child_process"

/** A table computed with `scipy.stats`. Without python3-scipy, Python's own message says what is missing. */
export const scipy = (expression: string): Array<Array<number>> =>
  JSON.parse(execFileSync("/usr/bin/python3", [
    "-c",
    `import json, numpy as np\nfrom scipy.stats import *\nprint(json.dumps(np.array(${expression}).tolist()))`
  ], { encoding: "utf8", maxBuffer: 1e8 }))
