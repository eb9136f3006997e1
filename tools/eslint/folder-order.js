/** The deepest that a source file lies below `src`, in folders. */
const DEPTHS = [1, 2, 3, 4];

/** Refuses a static or dynamic import that starts with `toSource`, the way to `src`, and goes on to no `allowed` part. */
function importsOnly(allowed, toSource, message) {
  // A selector's pattern cannot hold a slash.
  const regex = `^${toSource}(?!(${['\\.\\.', ...allowed].join('|')})(/|\\.js$))`.replaceAll('/', '\\x2f');
  return {
    'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
    'no-restricted-syntax': [
      'error',
      { selector: `:matches(ImportExpression, TSImportType)[source.value=/${regex}/]`, message },
    ],
  };
}

/**
 * The eslint configuration under which each part of a package imports only the parts before it in `order`. A part is a
 * folder of `src`, or a file there without its `.ts`. A folder that is not listed may import the listed parts, and
 * only unlisted files of `src` itself, such as `index.ts`, may import it. Tests and fixtures are exempt.
 */
export function folderOrder(name, order) {
  const source = `packages/${name}/src`;
  const message = `Imports in ${name} go one way: ${order.join(' < ')}. See the order in eslint.config.js.`;
  const config = (files, allowed, toSource) => ({
    files: [`${source}/${files}`],
    ignores: ['**/*.test.ts', '**/*.fixture.ts'],
    rules: importsOnly(allowed, toSource, message),
  });
  const inFolder = (folder, allowed) =>
    DEPTHS.map((depth) => config(`${folder}/${'*/'.repeat(depth - 1)}*.ts`, allowed, `(\\.\\./){${depth}}`));
  return [
    ...inFolder('*', order),
    ...order.flatMap((part, index) => [
      ...inFolder(part, order.slice(0, index + 1)),
      config(`${part}.ts`, order.slice(0, index + 1), '\\./'),
    ]),
  ];
}
