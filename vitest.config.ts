import { availableParallelism } from "node:os"
import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const source = fileURLToPath(new URL("src/", import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: /^effect-partialwrap$/, replacement: `${source}index.ts` },
      { find: /^effect-partialwrap\/(.+)$/, replacement: `${source}$1.ts` }
    ]
  },
  test: {
    // Loading Effect anew for each file would take longer than the tests.
    isolate: false,
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/real/**"], testTimeout: 90_000 }
      },
      {
        extends: true,
        test: { name: "real", include: ["test/real/**/*.test.ts"], testTimeout: 600_000, hookTimeout: 600_000 }
      }
    ]
  }
})
