// Loaded into every Node process of a test's cluster. While a file exists, steps start but get no
// further, so that a test can kill them without a race.
import { existsSync } from 'node:fs';

const gate = process.argv[1]?.includes('step.worker') ? process.env.CLUSTER_TEST_GATE : undefined;
while (gate && existsSync(gate)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
