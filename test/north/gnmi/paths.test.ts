import { status } from '@grpc/grpc-js';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pathOf } from '../../../src/datastore/read/pattern.js';
import { deleteEdits, writeEdits } from '../../../src/north/gnmi/edits.js';
import { resolvePath } from '../../../src/north/gnmi/resolve-path.js';
import { Spelling } from '../../../src/north/gnmi/spelling.js';
import { RpcError } from '../../../src/north/grpc/status.js';
import { DataError } from '../../../src/yang/error.js';
import { api, schema } from '../../support/grpc.js';
import { fuzzing } from '../../support/fuzz.js';

const runs = fuzzing(9339, 100);
const { responseDeserialize } = api.gnmi.gNMI.service.Subscribe;
const message = (elem, origin) => ({ elem, origin, element: [] });

const word = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.constantFrom(
      'pcecc',
      'pcegate-pcecc:pcecc',
      'lsp',
      'state',
      'name',
      'samples',
      'pair',
      'left',
      '*',
      '...',
    ),
  },
  fc.constantFrom('', '__proto__', 'constructor', ':', 'a:b:c', '\0'),
  fc.string({ unit: 'binary' }),
);
const anyPath = fc
  .tuple(
    fc.array(fc.record({ name: word, key: fc.dictionary(word, word, { maxKeys: 2 }) }, { requiredKeys: ['name'] }), {
      maxLength: 4,
    }),
    fc.constantFrom('', '', '', 'openconfig', 'pcegate-pcecc', 'ietf-inet-types', '__proto__'),
  )
  .map(([elem, origin]) => message(elem, origin));

it('resolves any path or refuses it with an error meant for the client', () => {
  const context = { schema };
  const val = { value: 'json_val', json_val: Buffer.from('{}') };
  fc.assert(
    fc.property(anyPath, (path) => {
      for (const attempt of [
        () => resolvePath(schema, undefined, path, status.NOT_FOUND).patterns,
        () => deleteEdits(context, path),
        () => writeEdits(context, 'merge', { path, val }),
      ]) {
        let outcome;
        try {
          outcome = attempt();
        } catch (error) {
          if (error instanceof RpcError || error instanceof DataError) continue;
          throw error;
        }
        expect(outcome).not.toHaveLength(0);
      }
    }),
    runs,
  );
}, 0);

it('spells paths so that a client gets back what it wrote, whatever the keys and wherever the prefix ends', () => {
  const left = fc.string({ unit: 'grapheme', maxLength: 200, size: 'medium' }).filter((text) => text !== '*');
  const keys = fc.record({ left, right: fc.nat(255).map(String) });
  const top = fc.constantFrom('samples', 'samples:samples');
  fc.assert(
    fc.property(top, fc.array(keys, { minLength: 1, maxLength: 4 }), fc.nat(3), (name, entries, cut) => {
      const written = entries.map((key) => [{ name }, { name: 'pair', key }, { name: 'note' }]);
      const resolved = written.map((elem) =>
        resolvePath(schema, message(elem.slice(0, cut)), message(elem.slice(cut)), status.NOT_FOUND),
      );
      const spelling = new Spelling(schema, 'JSON', undefined, resolved[0], resolved[0].patterns[0]);
      const [response] = spelling.responses({
        time: 1,
        deletes: resolved.map(({ patterns }) => pathOf(patterns[0])),
        updates: [],
      });
      expect(responseDeserialize(response).update.delete.map(({ elem }) => elem)).toEqual(written);
    }),
    runs,
  );
}, 0);
