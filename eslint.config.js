import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import { builtinModules } from 'node:module';
import ts from 'typescript-eslint';

const nodeOnly = {
  regex: `^(node:.*|electron|webgpu|${builtinModules.join('|')})$`,
  message: 'Only src-main may use Node. Go through the Host.',
};

/** Forbids a layer to import the folders in `above`. */
function layer(folder, above, ...patterns) {
  const upward = {
    regex: `^(\\.\\./|/)+(${above.join('|')})(/|$)`,
    message: 'Imports point one way: src-kernel <- src-engine <- nodes <- src-renderer, src-main.',
  };
  return {
    files: [`${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [upward, ...patterns] }] },
  };
}

export default ts.config(
  { ignores: ['out', 'dist', '.cache', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/essential'],
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: ts.parser }, globals: globals.browser },
  },
  { files: ['**/*.vue'], rules: { 'vue/no-v-html': 'error' } },
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  {
    files: ['{src-*,nodes,bench}/**/*.{ts,vue}'],
    ignores: ['**/*.kernel.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_$' }],
    },
  },
  // Kernel functions take their arguments by reference, which these rules cannot know.
  { files: ['**/*.kernel.ts'], rules: { 'prefer-const': 'off', 'no-useless-assignment': 'off' } },
  layer('src-kernel', ['src-engine', 'nodes', 'src-renderer', 'src-main', 'test'], nodeOnly),
  layer('src-engine', ['nodes', 'src-renderer', 'src-main', 'test'], nodeOnly),
  layer('nodes', ['src-renderer', 'src-main', 'test'], nodeOnly),
  layer('src-renderer', ['src-main', 'test'], nodeOnly),
  layer('src-main', ['src-renderer', 'test']),
);
