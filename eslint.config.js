import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const folders = (...names) => `(^|/)(${names.join('|')})/`;
const never = {
  node: { regex: '^node:', message: 'This code also runs where there is no Node.' },
  electron: { regex: '^electron($|/)', message: 'Only electron/desktop imports the electron package.' },
  sqlite: { regex: '^better-sqlite3$', message: 'Only electron/journal opens SQLite.' },
  vue: { regex: '^(vue|pinia|echarts)($|/)', message: 'Only the renderer draws.' },
};
const above = (...names) => ({ regex: folders(...names), message: 'Against the direction in docs/architecture.md.' });
const imports = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

const literalSpread = {
  selector: 'ObjectExpression > SpreadElement > ObjectExpression',
  message: 'Write these fields out: spreading a literal only saves lines.',
};

const mainProcess = [never.electron, never.vue, above('renderer')];
const hosts = ['app', 'cli', 'desktop', 'launch', 'web'];

export default defineConfig(
  globalIgnores(['dist', '.soak-*', 'release', 'test-results', 'playwright-report']),
  js.configs.recommended,
  ts.configs.strict,
  vue.configs['flat/recommended'],
  prettier,
  { languageOptions: { globals: globals.node } },
  // Naming a field beside a rest is how an object is copied without it.
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] } },
  { rules: { 'no-restricted-syntax': ['error', literalSpread] } },
  { files: ['renderer/**'], languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } } },
  {
    files: ['{solver,electron,renderer,bench,scripts}/**/*.{ts,vue}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      eqeqeq: 'error',
      'vue/no-v-html': 'error',
    },
  },
  {
    files: ['electron/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/no-floating-promises': 'error' },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },

  imports(['solver/**'], ...Object.values(never), above('electron', 'renderer')),
  imports(['electron/**'], ...mainProcess, never.sqlite),
  imports(['electron/desktop/**'], never.vue, never.sqlite, above('renderer')),
  imports(['electron/protocol/**'], ...Object.values(never), above('control', 'link', 'journal', 'emulator', ...hosts)),
  imports(['electron/link/**'], ...mainProcess, never.sqlite, above('control', 'journal', 'emulator', ...hosts)),
  imports(['electron/emulator/**'], ...mainProcess, never.sqlite, above('control', 'journal', ...hosts)),
  imports(['electron/journal/**'], ...mainProcess, above('control', 'link', 'emulator', ...hosts)),
  imports(['electron/control/**'], ...mainProcess, never.sqlite, above('emulator', ...hosts)),
  imports(['renderer/**'], never.node, never.electron, never.sqlite, {
    regex: '/electron/(?!protocol/)|/solver/problems/(?!dispatch/result)',
    message: 'The renderer knows the main process through electron/protocol alone.',
  }),
);
