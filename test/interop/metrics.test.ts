import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { serve } from '../support/served.js';
import { tool } from '../support/tools.js';

/** The OpenMetrics parser is the strict one: it checks order, repeats, suffixes and that buckets add up. */
const PARSE = `
import json, re, sys
from prometheus_client import parser
from prometheus_client.openmetrics import parser as strict
text = sys.stdin.read()
families = list(parser.text_string_to_metric_families(text))
renamed = re.sub(r'(?m)^(# (?:HELP|TYPE) \\w+)_total ', r'\\1 ', re.sub(r'\\n+', '\\n', text))
assert len(list(strict.text_string_to_metric_families(renamed + '# EOF\\n'))) == len(families)
print(json.dumps({f.name: {'type': f.type, 'help': f.documentation, 'values': [s.value for s in f.samples]} for f in families}))
`;

test("Prometheus's own parsers read the metrics of a running controller", async () => {
  const controller = await serve(['--data-dir', scratchFolder()]);
  await controller.putNode('127.0.0.1');
  await controller.dial().spoke;
  const response = await controller.http('/metrics');
  const input = await response.text();
  const families = JSON.parse(execFileSync(tool('python'), ['-c', PARSE], { input, encoding: 'utf8' }));

  expect(response.headers.get('content-type')).toContain('text/plain; version=0.0.4');
  expect(families).toMatchObject({
    pcegate_leader: { type: 'gauge', values: [1] },
    pcegate_sessions: { type: 'gauge', values: [1, 0, 0] },
    pcegate_pcep_messages: { type: 'counter' },
    pcegate_commit_duration_seconds: { type: 'histogram' },
    nodejs_eventloop_lag_p99_seconds: { type: 'gauge' },
  });
  for (const [, name, type] of input.matchAll(/^# TYPE (\S+) (\S+)$/gm)) {
    expect([/^[a-z_0-9]+$/.test(name), name.endsWith('_total')], name).toEqual([true, type === 'counter']);
  }
});
