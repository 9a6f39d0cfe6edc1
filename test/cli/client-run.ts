import { vi } from 'vitest';
import { addApply } from '../../src/cli/commands/apply.js';
import { addCompute } from '../../src/cli/commands/compute.js';
import { addDelete } from '../../src/cli/commands/delete.js';
import { addOperations } from '../../src/cli/commands/operations.js';
import { addShow } from '../../src/cli/commands/show.js';
import { createProgram } from '../../src/cli/program.js';

/** Runs a client command in this process, which is many times cheaper than a new one. Resolves to its output. */
export async function runClient(...args) {
  const program = createProgram();
  for (const add of [addShow, addApply, addDelete, addCompute, addOperations]) add(program);
  let output = '';
  const capture = (stream) => vi.spyOn(stream, 'write').mockImplementation((text) => Boolean((output += text)));
  const spies = [capture(process.stdout), capture(process.stderr)];
  try {
    await program.parseAsync(args, { from: 'user' });
    return output;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
