import { javascript } from 'projen';

/** The folders of src/, lowest first. Each may import those before it, less its entry in SKIPPED. */
const LAYERS = ['support', 'catalog', 'yarn', 'sizing', 'config', 'check', 'report', 'client', 'constructs', 'cli'];
const SKIPPED: Record<string, string[]> = { constructs: ['client'], cli: ['constructs'] };

/** Heavy packages, and the one folder that may load each. */
const OWNERS = [
  { folder: 'constructs', packages: ['aws-cdk-lib', 'aws-cdk-lib/*', 'constructs'] },
  { folder: 'client', packages: ['@aws-sdk/*'] },
];

/** Make the linter enforce the import direction of docs/architecture.md. */
export function enforceLayers(eslint: javascript.Eslint): void {
  const zones = LAYERS.map((layer, index) => ({
    target: `./src/${layer}`,
    from: [...LAYERS.slice(index + 1), ...(SKIPPED[layer] ?? [])].map((other) => `./src/${other}`).concat('./src/index.ts'),
    message: 'Imports point one way; see docs/architecture.md.',
  }));
  eslint.addRules({ 'import/no-restricted-paths': ['error', { zones }] });

  for (const layer of LAYERS) {
    const patterns = OWNERS.filter((owner) => owner.folder !== layer).map((owner) => ({
      regex: `^(${owner.packages.map((name) => name.replace('*', '.*')).join('|')})$`,
      allowTypeImports: owner.folder === 'client',
      message: `Only src/${owner.folder} loads this package.`,
    }));
    eslint.addOverride({ files: [`src/${layer}/**/*.ts`], rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } });
  }
  eslint.addOverride({
    files: ['src/**/*.ts', 'scripts/**/*.ts', 'bench/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  });
}
