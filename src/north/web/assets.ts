import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Asset {
  readonly type: string;
  readonly bytes: Buffer;
  readonly etag: string;
}

/** The files that are served as they are written, and the compiled scripts. */
const FOLDERS = ['src/north/web/static', 'dist/north/web/browser'];

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** Every file of the page, by its name under /web/. A request only ever picks from these, and names no file itself. */
export async function loadAssets(): Promise<ReadonlyMap<string, Asset>> {
  const cytoscape = dirname(createRequire(import.meta.url).resolve('cytoscape'));
  const files = new Map([['cytoscape.js', join(cytoscape, 'cytoscape.min.js')]]);
  for (const name of FOLDERS) {
    const folder = fileURLToPath(new URL(`../../../${name}`, import.meta.url));
    for (const file of await readdir(folder, { recursive: true })) {
      files.set(file.replaceAll(sep, '/'), join(folder, file));
    }
  }
  const assets = new Map<string, Asset>();
  for (const [name, file] of files) {
    const type = TYPES[extname(name)];
    if (!type) continue;
    const bytes = await readFile(file);
    assets.set(name, { type, bytes, etag: `"${createHash('sha256').update(bytes).digest('base64url')}"` });
  }
  return assets;
}
