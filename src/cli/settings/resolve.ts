import { suggestion } from '../../yang/suggest.js';
import { CLIENT_VARIABLES } from '../client/flags.js';
import { readSettingsFile } from './file.js';
import type { SettingFlags } from './flags.js';
import { type Source, flagSource, variableSource } from './source.js';
import { SETTINGS, SETTING_NAMES, type Setting, type SettingName, type Settings } from './table.js';
import { keyOf, variableOf } from './table.js';

/** Settings that mean nothing without others. Ignoring one could leave a port less safe than its user believes. */
const NEEDS: Partial<Record<SettingName, readonly SettingName[]>> = {
  tlsCertificate: ['tlsKey'],
  tlsKey: ['tlsCertificate'],
  tlsClientCa: ['tlsCertificate'],
  pcepsCertificate: ['pcepsKey', 'pcepsCa'],
  pcepsKey: ['pcepsCertificate'],
  pcepsCa: ['pcepsCertificate'],
  etcdCertificate: ['etcdKey'],
  etcdKey: ['etcdCertificate'],
  etcdUser: ['etcdPassword'],
  etcdPassword: ['etcdUser'],
};

/** Flags come first, then variables, then the settings file, then defaults. */
export async function resolveSettings(flags: SettingFlags, variables = process.env): Promise<Settings> {
  const path = flags.config ?? variables[variableOf('config')];
  const file = path ? await readSettingsFile(String(path)) : undefined;
  const sources = [flagSource(flags), variableSource(variables), ...(file ? [file.source] : [])];
  const sourceOf = (...names: SettingName[]): Source | undefined =>
    sources.find((source) => names.some((name) => source.get(name) !== undefined));

  const values = SETTING_NAMES.map((name) => [name, valueOf(name, sourceOf(name))]);
  const settings = { ...Object.fromEntries(values), users: file?.users ?? [] } as Settings;
  for (const name of SETTING_NAMES) {
    const source = sourceOf(name);
    const missing = NEEDS[name]?.find((other) => settings[other] === undefined);
    if (source && missing) throw source.fault(`${source.label(name)} also needs the setting ${keyOf(missing)}`, name);
  }

  // The two stores are one choice, made by the first source that names either.
  const store = sourceOf('dataDir', 'etcd');
  if (store?.get('etcd') === undefined) return { ...settings, etcd: undefined };
  if (store.get('dataDir') !== undefined) {
    throw store.fault(`give ${store.label('dataDir')} or ${store.label('etcd')}, not both`, 'etcd');
  }
  if ((settings.etcdCa ?? settings.etcdCertificate) && !settings.etcd?.[0]?.startsWith('https:')) {
    throw store.fault(`${store.label('etcd')} must have https URLs, since certificates are given for etcd`, 'etcd');
  }
  return settings;
}

/** Only a warning: other commands, and Kubernetes, also set variables that start with PCEGATE_. */
export function misspeltVariables(variables = process.env): string[] {
  const known = [...SETTING_NAMES, ...CLIENT_VARIABLES].map(keyOf);
  return Object.keys(variables).flatMap((variable) => {
    const key = /^PCEGATE_(.+)/.exec(variable)?.[1]?.toLowerCase().replaceAll('_', '-');
    const advice = key === undefined || known.includes(key) ? '' : suggestion(key, known);
    return advice ? [`${variable} is not a setting${advice}`] : [];
  });
}

function valueOf(name: SettingName, source: Source | undefined): unknown {
  const { kind, secret, default: fallback }: Setting = SETTINGS[name];
  if (!source) return fallback === undefined ? undefined : kind.parse(fallback, '.');
  const text = source.get(name);
  const value = typeof text === 'string' ? kind.parse(text, source.folder) : undefined;
  if (value !== undefined) return value;
  // A URL with an "@" holds a password.
  const shown = typeof text === 'string' && !secret && !text.includes('@') ? `, not ${JSON.stringify(text)}` : '';
  throw source.fault(`${source.label(name)} must be ${kind.expected}${shown}`, name);
}
