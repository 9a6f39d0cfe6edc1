import { type Command, Option } from 'commander';
import { SETTINGS, SETTING_NAMES, type Setting, type SettingName, keyOf } from './table.js';

/** What commander gives an action for the flags below. */
export type SettingFlags = Readonly<Partial<Record<SettingName | 'config', string | boolean>>>;

/** Defaults are only shown here: `resolveSettings` must see which flags were really given. */
export function addSettingFlags(command: Command, names = SETTING_NAMES, defaults: SettingFlags = {}): Command {
  for (const name of names) {
    const { kind, help, secret, default: usual }: Setting = SETTINGS[name];
    if (secret) continue;
    const fallback = defaults[name] ?? usual;
    const value = kind.placeholder ? ` <${kind.placeholder}>` : '';
    command.addOption(
      new Option(`--${keyOf(name)}${value}`, value && fallback ? `${help} (default: ${fallback})` : help),
    );
  }
  return command;
}

export function configFlag(): Option {
  return new Option('--config <file>', 'a YAML file of settings');
}
