import { expect, test } from 'vitest';
import { Forwarding } from '../../src/pcc/forwarding.js';

test('a failed change takes its new entry out even if the old one cannot be put back', async () => {
  const [old, next] = [100, 101].map((inLabel) => ({ kind: 'label', inLabel, outLabels: [] }));
  const removed = [];
  const forwarding = new Forwarding({
    install: ([entry]) => (entry === old ? Promise.reject(new Error('no answer')) : undefined),
    remove: (entries) => void removed.push(...entries),
  });
  forwarding.restore([{ key: 'owner', entries: [old] }]);
  const change = forwarding.replace('owner', [old], [next], () => Promise.reject(new Error('disk full')));
  await expect(change).rejects.toThrow('disk full; undoing it failed too: no answer');
  expect(removed).toEqual([old, next]);
});
