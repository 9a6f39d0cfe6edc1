import { type Family, familyOf, parseAddress } from '../../../net/address.js';
import { parsePrefix } from '../../../net/prefix.js';
import { reasonOf } from '../../forwarding.js';
import type { Run } from '../run.js';

/** Far below what the kernel allows as one program's arguments. */
const MAX_COMMANDS = 2000;

/** Configuration commands that start and end at the top level, and so can be sent apart from others. */
export type Script = readonly string[];

/** FRR's words for the two families. */
const WORDS = { 4: { ip: 'ip', afi: 'ipv4 unicast' }, 6: { ip: 'ipv6', afi: 'ipv6 unicast' } } as const;

export function wordsFor(addressOrPrefix: string): (typeof WORDS)[Family] {
  return WORDS[familyOf(addressOrPrefix)];
}

/** One daemon of FRR. Naming it makes vtysh fail while it is not running, where it would otherwise skip it. */
export class Vtysh {
  constructor(
    private readonly run: Run,
    private readonly daemon: 'zebra' | 'staticd' | 'bgpd',
    private readonly runDir?: string,
  ) {}

  /** Its lines, indented as FRR does, with addresses in our spelling. */
  async configuration(): Promise<string[]> {
    const text = await this.send(['show running-config']);
    return text.replace(/(?<= )[\da-f:]*:[\da-f:./]+(?=\s)/g, canonical).split('\n');
  }

  /** The answer to each `show` command. */
  async show<T>(subjects: readonly string[]): Promise<T[]> {
    const answers: T[] = [];
    for (const commands of batches(subjects.map((subject) => [`show ${subject} json`]))) {
      // Only a whole answer has an opening brace at the start of a line.
      const texts = (await this.send(commands)).trim().split(/(?<=\}\s*)^(?=\{)/m);
      answers.push(...texts.map((text) => this.#parse<T>(text)));
    }
    if (answers.length !== subjects.length) throw new Error(`${this.daemon} did not answer "show ${subjects[0]}"`);
    return answers;
  }

  async configure(scripts: readonly Script[]): Promise<void> {
    for (const commands of batches(scripts)) await this.send(['configure terminal', ...commands]);
  }

  async send(commands: readonly string[]): Promise<string> {
    const place = this.runDir === undefined ? [] : ['--vty_socket', this.runDir];
    const args = [...place, '-d', this.daemon, ...commands.flatMap((command) => ['-c', command])];
    try {
      return await this.run('vtysh', args);
    } catch (error) {
      throw new Error(`FRR's ${this.daemon}: ${reasonOf(error)}`);
    }
  }

  #parse<T>(text: string): T {
    try {
      return JSON.parse(text) as T;
    } catch {
      throw new Error(`${this.daemon} answered ${JSON.stringify(text.split('\n')[0])}, which is not JSON`);
    }
  }
}

/** FRR spells some IPv6 addresses otherwise than RFC 5952 does. Other text stays as it is. */
export function canonical(word: string): string {
  return parseAddress(word) ?? parsePrefix(word) ?? word;
}

function batches(scripts: readonly Script[]): string[][] {
  const all: string[][] = [];
  for (const script of scripts) {
    const last = all.at(-1);
    if (last && last.length + script.length <= MAX_COMMANDS) last.push(...script);
    else all.push([...script]);
  }
  return all;
}
