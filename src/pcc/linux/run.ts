import { type ExecFileException, execFile } from 'node:child_process';

export interface RunOptions {
  readonly input?: string;
  /** Added to this process's own. */
  readonly variables?: Readonly<Record<string, string | undefined>>;
}

/** Runs a program, never through a shell, and resolves to its output. Rejects with its own words if it fails. */
export type Run = (program: string, args: readonly string[], options?: RunOptions) => Promise<string>;

/** A daemon that hangs must not hold up the router's requests for ever. */
const TIME_LIMIT_SECONDS = 20;
const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;
const MAX_COMPLAINT_LENGTH = 400;

export const runProgram: Run = (program, args, { input, variables } = {}) =>
  new Promise((resolve, reject) => {
    const options = {
      env: { ...process.env, ...variables, LC_ALL: 'C' },
      timeout: TIME_LIMIT_SECONDS * 1000,
      killSignal: 'SIGKILL',
      maxBuffer: MAX_OUTPUT_BYTES,
    } as const;
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (error) reject(new Error(`${program}: ${complaint(error, stderr || stdout)}`));
      else resolve(stdout);
    });
    // A program that ends without reading its input says why by itself.
    child.stdin?.on('error', () => undefined).end(input);
  });

function complaint({ code, killed, signal }: ExecFileException, output: string): string {
  if (code === 'ENOENT') return 'not found; install it, or add its folder to PATH';
  if (typeof code === 'string') return `cannot be run (${code})`;
  if (killed) return `no answer in ${TIME_LIMIT_SECONDS} seconds`;
  const words = output.trim().replace(/\s*\n\s*/g, '; ');
  return words.slice(-MAX_COMPLAINT_LENGTH) || `ended with ${signal ?? `exit code ${code}`}`;
}
