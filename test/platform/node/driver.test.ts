import { describeDriver } from "../../support/driverContract.ts"

// The other ways to run take longer, and are in test/real/drivers.test.ts.
describeDriver("/node")
