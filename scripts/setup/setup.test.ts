import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../main/testing/folders.ts';
import { exclusively } from './lock.js';

const evaluate = (code: string, env = process.env) =>
  spawnSync(process.execPath, ['--input-type=module', '-e', code], {
    cwd: import.meta.dirname,
    encoding: 'utf8',
    env,
  });

const CHECK_TOOLS = `import { script } from './commands.js';
  import { requireNativeTools } from './native-tools.js';
  await script(requireNativeTools);`;

const TOOLS = { cargo: 'cargo 1.100.0', cc: 'cc 12', cmake: 'cmake 3.25', make: 'make 4' };

test.skipIf(process.platform === 'win32').each([
  [{}, 0, /^$/],
  [{ cargo: undefined }, 1, /^cargo is missing: .*\.\n$/],
  [{ cargo: 'cargo 1.9.0' }, 1, /^Rust 1.9 is too old: .*\.\n$/],
  [{ cc: undefined }, 1, /^A C compiler \(cc\) is missing: .*\.\n$/],
  [{ cmake: undefined }, 1, /^cmake is missing: .*\.\n$/],
])('a missing tool gets one sentence: %o', (changes, code, message) => {
  const folder = scratchFolder();
  for (const [name, version] of Object.entries({ ...TOOLS, ...changes })) {
    if (version) writeFileSync(join(folder, name), `#!/bin/sh\necho ${version}\n`, { mode: 0o755 });
  }
  const { status, stderr } = evaluate(CHECK_TOOLS, { PATH: folder, CARGO_HOME: folder });
  expect(stderr).toMatch(message);
  expect(status).toBe(code);
});

test('steps of one name take turns, even after their holder was killed', async () => {
  const name = `test-${process.pid}`;
  const killed = evaluate(`import { exclusively } from './lock.js';
    await exclusively('${name}', () => process.kill(process.pid, 'SIGKILL'));`);
  expect(killed.status).not.toBe(0);
  const order: string[] = [];
  const step = async () => {
    order.push('in');
    await setTimeout(150);
    order.push('out');
  };
  await Promise.all([exclusively(name, step), exclusively(name, step)]);
  expect(order).toEqual(['in', 'out', 'in', 'out']);
});
