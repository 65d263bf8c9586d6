import { createRequire } from 'node:module';

/** Finds a product of the build through package.json's `imports`, which works from bundles and tests alike. */
export function builtFile(specifier: `#${string}`): string {
  return createRequire(import.meta.url).resolve(specifier);
}
