import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The path of a program that .ci/install-tools puts under .tools/: python or gnmi_cli. */
export function tool(name) {
  const path = fileURLToPath(new URL(`../../.tools/bin/${name}`, import.meta.url));
  if (!existsSync(path)) throw new Error(`${name} is missing: run .ci/install-tools`);
  return path;
}
