import { stringify } from 'yaml';
import type { Restconf } from '../client/restconf.js';
import { printable } from '../terminal.js';
import type { Report } from './report.js';

/** All configuration, as a file that `apply` takes. */
export async function showConfig(client: Restconf): Promise<Report> {
  const data = await client.container([], { content: 'config' });
  // In double quotes, the escapes that keep a terminal safe are YAML's own.
  const quoteUnsafe = {
    defaultStringType: printable(JSON.stringify(data)) === JSON.stringify(data) ? 'PLAIN' : 'QUOTE_DOUBLE',
  } as const;
  const lines = (): string[] =>
    stringify(data, { lineWidth: 0, defaultKeyType: 'PLAIN', ...quoteUnsafe })
      .trimEnd()
      .split('\n')
      .map(printable);
  return { json: data, lines };
}
