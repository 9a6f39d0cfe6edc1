import { expect, test } from 'vitest';
import { runProgram } from '../../../src/pcc/linux/run.js';

const node = (code, ...args) => runProgram(process.execPath, ['-e', code, ...args]);

test('arguments reach a program as they are', async () => {
  expect(await node('process.stdout.write(process.argv[1])', '$(id); `id` > x')).toBe('$(id); `id` > x');
});

test("a failure has the program's words on one line, or says that it is missing", async () => {
  await expect(node('console.log("% no\\nsuch"); process.exitCode = 1')).rejects.toThrow(/: % no; such$/);
  await expect(runProgram('pcegate-no-such-program', [])).rejects.toThrow('not found; install it');
});
