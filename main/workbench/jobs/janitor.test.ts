import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';

test.skipIf(process.platform === 'win32')(
  'a killed process loses the outputs that it guards, whatever their names, and no others',
  async () => {
    const folder = scratchFolder();
    const names = ['released', 'a\nkept', 'b\\nkept', 'c\\ckept', '$(rm kept) *', '-rf', 'a\tÄ'];
    const others = ['a', 'b', 'c', 'kept'];
    for (const name of [...names, ...others]) writeFileSync(join(folder, name), '');
    const script = `
      import { removeWhenAbandoned } from ${JSON.stringify(import.meta.resolve('./janitor.ts'))};
      const [first, ...later] = process.argv.slice(1);
      removeWhenAbandoned(first)();
      later.forEach(removeWhenAbandoned);
      process.kill(process.pid, 'SIGKILL');`;
    const paths = names.map((name) => join(folder, name));
    spawnSync(process.execPath, ['--input-type=module', '-e', script, ...paths]);
    await expect
      .poll(() => readdirSync(folder), { timeout: 20_000 })
      .toEqual([...others, 'released']);
  },
);
