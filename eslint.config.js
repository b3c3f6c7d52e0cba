import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { oneWayImports } from './scripts/lint/one-way-imports.js';

const TESTS = ['**/*.test.ts', '**/testing/**', 'e2e/**'];
const UNTYPED = [...TESTS, '**/*.js', '**/*.config.ts'];

export default defineConfig(
  { ignores: ['dist/', 'release/', 'native/target/', 'test-results/', 'playwright-report/'] },
  js.configs.recommended,
  typescript.configs.recommendedTypeChecked,
  svelte.configs.recommended,
  {
    languageOptions: {
      globals: globals.node,
      parserOptions: { projectService: true, extraFileExtensions: ['.svelte'] },
    },
    plugins: { fringeworks: { rules: { 'one-way-imports': oneWayImports } } },
    rules: {
      'fringeworks/one-way-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-import-type-side-effects': 'error',
      // Our interfaces hold closures, which need no `this`.
      '@typescript-eslint/unbound-method': 'off',
      eqeqeq: 'error',
    },
  },
  { files: ['renderer/**', 'e2e/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
  },
  // svelte-check types the components; typing them again here takes minutes.
  { files: [...UNTYPED, '**/*.svelte'], extends: [typescript.configs.disableTypeChecked] },
  {
    files: UNTYPED,
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  { files: TESTS, rules: { 'fringeworks/one-way-imports': 'off' } },
);
