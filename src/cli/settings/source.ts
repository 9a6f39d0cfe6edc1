import { UsageError } from '../errors.js';
import type { SettingFlags } from './flags.js';
import { type SettingName, keyOf, variableOf } from './table.js';

/** One place that settings come from. */
export interface Source {
  /** Where its relative paths start. */
  readonly folder: string;
  get(name: SettingName): unknown;
  /** The setting's name as the user wrote it here. */
  label(name: SettingName): string;
  fault(problem: string, name: SettingName): Error;
}

const COMMAND_LINE = { folder: '.', fault: (problem: string) => new UsageError(problem) };

export function flagSource(flags: SettingFlags): Source {
  return { ...COMMAND_LINE, get: (name) => flags[name]?.toString(), label: (name) => `--${keyOf(name)}` };
}

/** An empty variable counts as unset, which is how unit files and shells clear one. */
export function variableSource(variables: NodeJS.ProcessEnv): Source {
  return { ...COMMAND_LINE, get: (name) => variables[variableOf(name)] || undefined, label: variableOf };
}
