import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** Each folder of src/ imports only from those before it. */
const FOLDERS = ['numeric', 'algebra', 'inversion', 'models', 'quantities', 'export', 'problem', 'cli'];

const folderRules = FOLDERS.slice(0, -1).map((folder, k) => ({
  files: [`src/${folder}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `\\.\\./(${FOLDERS.slice(k + 1).join('|')})/`,
            message: 'A folder imports only from those before it.',
          },
          { regex: '^node:', message: 'Only src/cli touches files and the terminal.' },
        ],
      },
    ],
    'no-restricted-globals': ['error', 'window', 'document', 'console'],
  },
}));

const NODE_GLOBALS = [
  'process',
  'console',
  'URL',
  'Buffer',
  'performance',
  'setTimeout',
  'clearTimeout',
  'TextEncoder',
];

export default defineConfig(
  { ignores: ['**/dist', 'docs/api', 'coverage'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(NODE_GLOBALS.map((name) => [name, 'readonly'])) } },
  {
    files: ['src/**', 'web/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  folderRules,
);
