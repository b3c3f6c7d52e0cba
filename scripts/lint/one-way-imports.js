import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';

/** A layer may import those after it. */
const LAYERS = [
  'main/hosts',
  'main/workbench',
  'main/tasks',
  'main/formats',
  'main/science',
  'native',
];
const ROOT = resolve(import.meta.dirname, '..', '..');

const projectPath = (path) => relative(ROOT, path).split(sep).join('/');
const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(`${layer}/`));

function packageFault(from, name) {
  if (name === 'electron' && !from.startsWith('main/hosts/electron/')) {
    return 'Only the Electron host imports Electron.';
  }
  const touchesTheSystem = isBuiltin(name) || name === 'better-sqlite3';
  if (touchesTheSystem && /^(main\/science|renderer)\//.test(from)) {
    return `Science and the renderer use no files, threads or databases, so not "${name}".`;
  }
  return undefined;
}

function fault(filename, specifier, isTypeOnly) {
  const from = projectPath(filename);
  if (!specifier.startsWith('.')) return packageFault(from, specifier);
  const to = projectPath(resolve(dirname(filename), specifier));
  if (from.startsWith('renderer/')) {
    const isAllowed = isTypeOnly || /^(renderer|assets)\//.test(to);
    return isAllowed ? undefined : 'The renderer imports only types from outside itself.';
  }
  if (layerOf(from) < 0 || layerOf(to) >= layerOf(from)) return undefined;
  return `Imports go one way (${LAYERS.join(' → ')}), so not from here to ${to}.`;
}

export const oneWayImports = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check(node) {
      if (typeof node.source?.value !== 'string') return;
      const isTypeOnly = node.importKind === 'type' || node.exportKind === 'type';
      const message = fault(context.filename, node.source.value, isTypeOnly);
      if (message) context.report({ node, message });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
