/**
 * What a rule reads besides the file that it lints. A rule that reads only that has none of these.
 * - `resolution`: which file each of its imports leads to.
 * - `exports`: that, and the names which those modules export.
 * - `graph`: the import statements of all modules.
 * - The others are those that a user can declare, as in `request.ts`, and the keys of `NAMED_FILES`.
 */
export type Reach = string;

/** The reaches that follow imports. */
export const RESOLVES = /^(resolution|exports|graph|imports|importers|types)$/;

interface Plugin {
  /** For the rules that are not listed. One that says it needs types reaches those as well. */
  reach?: Reach[];
  /** Each list of reaches, with a pattern for the names of its rules. The first that matches counts. */
  rules?: [Reach[], RegExp][];
  /** What it calls itself, or where its manual is, if that does not show its package. */
  alias?: RegExp;
}

const MANIFEST = String.raw`package\.json|pnpm-workspace\.yaml`;

/** Config files by their names, wherever they lie in the project. */
export const NAMED_FILES: Record<string, RegExp> = {
  manifests: new RegExp(`^(${MANIFEST}|\\.npmignore|\\.gitignore)$`),
  tsconfigs: /^[jt]sconfig.*\.json$/,
  resolvers: new RegExp(
    `^(${MANIFEST}|[jt]sconfig.*\\.json|\\.babelrc.*|(webpack|babel|vite)\\.config\\..*)$`,
  ),
  prettier: /^(\.editorconfig|\.prettier(rc.*|ignore)|(prettier|tailwind)\.config\..*|package\.(json|yaml))$/,
  browserslist: /^(\.?browsers?list(rc|-stats\.json)?|package\.json)$/,
  babel: /^(\.babelrc.*|\.?browserslist(rc)?|babel\.config\..*|package\.json)$/,
  svelte: /^(package\.json|(svelte|vite)\.config\..*)$/,
};

const IMPORT: Plugin = {
  reach: ['exports'],
  rules: [
    [['graph', 'exports'], /^no-(cycle|unused-modules)$/],
    [['resolution', 'paths'], /^no-useless-path-segments$/],
    [
      ['resolution'],
      /^(order|extensions|no-(unresolved|duplicates|internal-modules|nodejs-modules|self-import))$/,
    ],
    [['resolution'], /^no-(restricted-paths|relative-.*|extraneous-dependencies|import-module-exports)$/],
    [
      [],
      /^(first|imports-first|exports-last|group-exports|max-dependencies|newline-after-import|unambiguous)$/,
    ],
    [
      [],
      /^(consistent-type-specifier-style|dynamic-import-chunkname|enforce-node-protocol-usage|prefer-.*)$/,
    ],
    [[], /^no-(namespace|mutable-exports|named-(default|export)|(anonymous-)?default-export|commonjs|amd)$/],
    [[], /^no-(absolute-path|webpack-loader-syntax|dynamic-require|unassigned-import|empty-named-blocks)$/],
  ],
};

const NODE: Plugin = {
  reach: ['manifests', 'tsconfigs', 'types'],
  rules: [[['manifests', 'resolution', 'paths'], /import|require|hide-core|unpublished/]],
};

/** By package. `reach-table.test.js` holds this against the real plugins. */
export const PLUGINS: Record<string, Plugin> = {
  '@angular-eslint/eslint-plugin': {
    rules: [[['types'], /^no-(developer-preview|experimental|uncalled-signals)$|^prefer-signals$/]],
    alias: /\/angular-eslint\/.*\/packages\/eslint-plugin\//,
  },
  '@angular-eslint/eslint-plugin-template': {
    alias: /\/angular-eslint\/.*\/packages\/eslint-plugin-template\//,
  },
  '@eslint-community/eslint-plugin-eslint-comments': { alias: /\/eslint-plugin-eslint-comments\// },
  '@next/eslint-plugin-next': {
    rules: [[['paths'], /^no-html-link-for-pages$/]],
    alias: /^https:\/\/nextjs\.org\//,
  },
  // Its rules read a graph of all projects, which Nx keeps in an ignored folder.
  '@nx/eslint-plugin': { reach: ['everything'], alias: /^https:\/\/(nx\.dev|github\.com\/nrwl\/nx)\// },
  '@stylistic/eslint-plugin': {},
  '@typescript-eslint/eslint-plugin': { alias: /^https:\/\/typescript-eslint\.io\// },
  '@vitest/eslint-plugin': {
    rules: [[['types'], /^(unbound-method|valid-title|prefer-describe-.*)$/]],
    alias: /^vitest$/,
  },
  'eslint-plugin-chai-friendly': {},
  'eslint-plugin-compat': { reach: ['browserslist', 'babel'] },
  'eslint-plugin-cypress': {},
  'eslint-plugin-flowtype': {},
  'eslint-plugin-import': IMPORT,
  'eslint-plugin-import-x': IMPORT,
  'eslint-plugin-jest': { rules: [[['resolution', 'paths'], /^valid-mock-module-path$/]] },
  'eslint-plugin-jsdoc': {
    rules: [
      [['manifests'], /^imports-as-dependencies$/],
      [['everything'], /^check-examples$/],
    ],
  },
  'eslint-plugin-jsx-a11y': {},
  'eslint-plugin-n': NODE,
  'eslint-plugin-no-only-tests': { alias: /^no-only-tests$/ },
  'eslint-plugin-node': NODE,
  'eslint-plugin-perfectionist': { rules: [[['tsconfigs'], /^sort-imports$/]] },
  'eslint-plugin-playwright': {},
  'eslint-plugin-prettier': { reach: ['prettier'] },
  'eslint-plugin-promise': {},
  'eslint-plugin-react': {},
  'eslint-plugin-react-hooks': {},
  'eslint-plugin-react-refresh': {},
  'eslint-plugin-security': {},
  'eslint-plugin-simple-import-sort': {},
  'eslint-plugin-svelte': {
    reach: ['svelte', 'types'],
    rules: [[['svelte', 'paths'], /^no-conflicting-module-names$/]],
  },
  'eslint-plugin-testing-library': {},
  'eslint-plugin-unicorn': {
    rules: [[['manifests', 'browserslist'], /^(expiring-todo-comments|no-unnecessary-polyfills)$/]],
  },
  'eslint-plugin-unused-imports': { alias: /^unused-imports$/ },
  'eslint-plugin-vue': { reach: ['types'], rules: [[['paths'], /^no-restricted-call-after-await$/]] },
};

/** Parsers and processors, each with the keys of the `NAMED_FILES` that it reads. */
export const READERS: [name: RegExp, configs: string[]][] = [
  [/(^|[/\\@])(babel[/\\]eslint-parser|babel-eslint|eslint-config-next)/, ['babel']],
  [/(^|[/\\])(svelte-eslint-parser|eslint-plugin-svelte|svelte[/\\])/, ['svelte']],
  [/(^|[/\\@])(espree|typescript-eslint[/\\]parser|(vue|jsonc|yaml|toml)-eslint-parser)($|[/\\])/, []],
  [
    /(^|[/\\@])(angular-eslint[/\\]|extract-inline-html|(eslint-plugin-|eslint[/\\])?(vue|markdown)($|[/\\]))/,
    [],
  ],
];
