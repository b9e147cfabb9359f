import { parse, parseExpression, type ParserOptions } from '@babel/parser';
import type * as ast from '@babel/types';
import { CompileError, type SourceFile } from './compile-error';
import type { FunctionNode } from './terms';

const parsed = new Map<string, ast.Program>();
const PARSED_FILES_KEPT = 256;

const syntax: ParserOptions = { sourceType: 'module', plugins: ['typescript'], attachComment: false };

function located<T>(file: SourceFile, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number; column: number } };
    const reason = loc ? message.replace(/\s*\(\d+:\d+\)$/, '') : 'This code is nested too deeply.';
    throw new CompileError(reason, file, loc?.line ?? 1, (loc?.column ?? 0) + 1);
  }
}

export function parseFile(file: SourceFile): ast.Program {
  const program = parsed.get(file.text) ?? located(file, () => parse(file.text, syntax).program);
  if (parsed.size >= PARSED_FILES_KEPT) parsed.clear();
  parsed.set(file.text, program);
  return program;
}

/** The text of a function, an arrow function or a method. */
export function parseFunction(file: SourceFile): FunctionNode {
  const isMethod = /^\s*(?!function\b|async\b)[\w$]+\s*\(/.test(file.text);
  const node = located(file, () =>
    parseExpression(isMethod ? `{${file.text}\n}` : file.text.replace(/;\s*$/, ''), syntax),
  );
  const found = node.type === 'ObjectExpression' ? node.properties[0] : node;
  if (
    found?.type === 'ArrowFunctionExpression' ||
    found?.type === 'FunctionExpression' ||
    found?.type === 'ObjectMethod'
  )
    return found;
  throw new CompileError('Expected a function, such as (a, b) => { ... }.', file, 1, 1);
}

function children(node: ast.Node): ast.Node[] {
  return Object.values(node)
    .flat()
    .filter((child): child is ast.Node => typeof child?.type === 'string');
}

const isFunction = (node: ast.Node): boolean => node.type.includes('Function');
const isLoop = (node: ast.Node): boolean => /^(For|While|DoWhile)/.test(node.type);

/** Whether a loop's body may end the loop. */
export function mayEndLoop(node: ast.Node, nested: boolean = false): boolean {
  if (node.type === 'ReturnStatement' || node.type === 'BreakStatement')
    return !nested || node.type === 'ReturnStatement';
  return !isFunction(node) && children(node).some((child) => mayEndLoop(child, nested || isLoop(node)));
}

const assignedCache = new WeakMap<ast.Node, ReadonlySet<string>>();

/** The names that are assigned to, whole or in part, anywhere within a node. */
export function assignedNames(root: ast.Node): ReadonlySet<string> {
  const cached = assignedCache.get(root);
  if (cached) return cached;
  const names = new Set<string>();
  const visit = (node: ast.Node): void => {
    let target: ast.Node | undefined;
    if (node.type === 'AssignmentExpression') target = node.left;
    if (node.type === 'UpdateExpression') target = node.argument;
    while (target?.type === 'MemberExpression') target = target.object;
    if (target?.type === 'Identifier') names.add(target.name);
    children(node).forEach(visit);
  };
  visit(root);
  assignedCache.set(root, names);
  return names;
}

/** 'ForInStatement' as 'for in statement'. */
export function inWords(node: ast.Node): string {
  return node.type
    .replace(/^TS/, '')
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
}
