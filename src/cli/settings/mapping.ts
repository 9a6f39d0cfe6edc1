import { FileError, readText } from '../../files/text.js';
import { type Route, isMapping, lineOf, parseYaml } from '../../files/yaml.js';
import { suggestion } from '../../yang/suggest.js';

const MAX_BYTES = 1024 * 1024;
const MAX_DEPTH = 8;

/** Makes an error that names the file, and the line of the value at that route. */
export type Fault = (problem: string, ...route: Route) => Error;

/** Reads a YAML file of settings. */
export async function readMapping(path: string): Promise<{ content: Record<string, unknown>; fault: Fault }> {
  const text = await readText(path, { maxBytes: MAX_BYTES });
  // More likely a failed copy than a wish for the defaults, which would start on an empty store.
  if (text === '') throw new FileError(path, 'is empty');
  const fault: Fault = (problem, ...route) => new FileError(path, problem, lineOf(text, route));
  const content = parseYaml(text, path, MAX_DEPTH) ?? {};
  if (!isMapping(content)) throw fault('expected lines of "name: value", with a space after the colon');
  return { content, fault };
}

export function refuseUnknown(mapping: object, known: readonly string[], fault: Fault): void {
  const unknown = Object.keys(mapping).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const group = known.filter((key) => key.startsWith(`${unknown}-`));
  const advice = group.length > 0 ? `; write ${group.join(', ')}` : suggestion(unknown, known);
  throw fault(`unknown setting "${unknown}"${advice}`, unknown);
}
