import { resolve } from 'node:path';
import { Linter } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { oneWayImports } from './one-way-imports.js';

const config = {
  files: ['**/*.ts'],
  languageOptions: { parser: typescript.parser },
  plugins: { ours: { rules: { imports: oneWayImports } } },
  rules: { 'ours/imports': 2 },
};

test.each([
  ['main/tasks/a.ts', "import '../science/b.ts'", 0],
  ['main/science/a.ts', "import '../formats/b.ts'", 1],
  ['main/formats/a.ts', "await import('../workbench/b.ts')", 1],
  ['native/a.ts', "export * from '../main/science/b.ts'", 1],
  ['main/science/a.ts', "import 'node:fs'", 1],
  ['main/workbench/a.ts', "import 'electron'", 1],
  ['renderer/a.ts', "import type { B } from '../main/science/b.ts'", 0],
  ['renderer/a.ts', "import { b } from '../main/science/b.ts'", 1],
])('in %s, %s has %i faults', (file, code, faults) => {
  const messages = new Linter().verify(code, config, resolve(file));
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(Array(faults).fill('ours/imports'));
});
