import { rivalsOf } from '../../src/yang/schema.js';

const WORDS = ['a', 'b', 'ab', 'abc', 'not', 'Zürich', '東京 🚀', `<&>"'`, ' x ', 'a/b,c]', '__proto__'];
const FORMATTED = {
  'an IPv4 address': ['10.0.0.1', '10.0.0.2', '192.0.2.7', '198.51.100.1', '203.0.113.255', '10.0.0.1%eth0'],
  'an IPv6 address': ['2001:db8::1', '2001:DB8:0::1', '2001:db8:0:0:1:0:0:2', '::', '::ffff:1.2.3.4', 'fe80::1%2'],
  'an IPv4 prefix': ['10.0.0.0/8', '10.1.2.3/8', '192.0.2.1/32', '0.0.0.0/0'],
  'an IPv6 prefix': ['2001:db8::/32', '2001:DB8::5/32', '::/0', '2001:db8::1/128'],
  'a MAC address': ['00:11:22:aa:bb:cc'],
};
const ODD_TEXTS = [
  ...['', 'x'.repeat(200), 'é'.repeat(200), 'x'.repeat(201), 'a\tb', 'a\u0001b', 'a\u0085b', 'True', 'true', 'nowhere'],
  ...['10.0.0.256', '10.0.0.01', '1.2.3', '1::2::3', '10.0.0.0/33', '10.0.0.0/08', '::/129', '::/08', '1.2.3.4%'],
  ...['+7', '-1', '1.234', '1e2', '1 2', '18446744073709551616', 'a a', 'QQ', 'QUJDREU=', 'shop:food', 'other:apple'],
];
const ODD_JSON = ['null', '[null]', '[]', '{}', 'true', '7', '-1', '1.5', '1e2', '4294967296', '"7"', '[7]'];

const escapeXml = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const asString = (text) => ({ json: JSON.stringify(text), xml: escapeXml(text) });
const asToken = (text) => ({ json: text, xml: text });

/**
 * Makes documents for any schema, without using our codecs. Each holds at most one deliberate fault, though musts,
 * whens and uniques are met or broken by chance.
 */
export class DocumentMaker {
  /** `random` returns numbers from 0 up to 1. */
  constructor(schema, random) {
    this.schema = schema;
    this.random = random;
  }

  make() {
    this.written = new Map();
    this.tops = new Map();
    this.density = this.pick([0.1, 0.2, 0.5]);
    this.faultAt = this.chance(0.5) ? undefined : Math.floor(this.random() * this.decisions);
    this.decisions = 0;
    const nodes = [...this.schema.children.values()].filter((node) => node.config);
    for (const node of nodes) if (this.chance(2 / nodes.length)) this.top(node);
    this.top(this.pick(nodes));
    const members = [...this.tops.values()];
    return { json: toJson(members), xml: toXml(members) };
  }

  chance(probability) {
    return this.random() < probability;
  }

  pick(items) {
    return items[Math.floor(this.random() * items.length)];
  }

  fault() {
    return this.decisions++ === this.faultAt;
  }

  top(node) {
    if (this.tops.has(node)) return;
    this.tops.set(node, undefined);
    this.tops.set(node, this.member(node));
  }

  members(parent) {
    const chosen = [];
    for (const node of parent.children.values()) {
      const fits = node.config && !rivalsOf(node).some((rival) => chosen.includes(rival));
      const odds = node.whens.length > 0 ? 0.05 : node.outermost ? 0.95 : this.density;
      const wanted = fits && ((isNeeded(node) && !node.within) || this.chance(odds));
      if (wanted !== this.fault()) chosen.push(node);
    }
    const members = chosen.map((node) => this.member(node));
    if (members.length > 0 && this.fault()) members.push({ ...this.pick(members), name: 'bogus', member: 'bogus' });
    return members;
  }

  member(node) {
    const repeats = node.kind === 'list' || node.kind === 'leaf-list';
    const count = repeats ? this.pick(node.outermost ? [2, 2, 3] : [1, 1, 2]) : 1;
    const items = Array.from({ length: count }, () => (node.children ? this.members(node) : this.leaf(node)));
    if (repeats && this.fault()) items.push(items[0]);
    return { name: node.name, member: node.member, namespace: node.module.namespace, repeats, items };
  }

  /** Tries for a value that the leaf has not had yet, as keys and uniques need, and not the last one referred to. */
  leaf(node) {
    if (this.fault() || this.fault()) return this.oddValue(node.type);
    const earlier = this.written.get(node) ?? [];
    const tries = Array.from({ length: 12 }, () => this.value(node.type));
    const isNew = (known) => (value) => !known.some((other) => other?.json === value.json);
    const value = tries.find(isNew([...earlier, this.reference])) ?? tries.find(isNew([this.reference])) ?? tries[0];
    if (node.type.kind === 'leafref') this.reference = value;
    this.written.set(node, [...earlier, value]);
    return value;
  }

  oddValue(type) {
    if (type.range && this.chance(0.5)) {
      const { min, max } = this.pick(type.range.intervals);
      return number(type, this.pick([min - 1n, max + 1n]));
    }
    return this.chance(0.6) ? asString(this.pick(ODD_TEXTS)) : asToken(this.pick(ODD_JSON));
  }

  value(type) {
    switch (type.kind) {
      case 'integer':
      case 'decimal64': {
        const { min, max } = this.pick(type.range.intervals);
        return number(
          type,
          this.pick([min, max, (min + max) / 2n, min + (BigInt(this.pick([1, 2, 40])) % (max - min + 1n))]),
        );
      }
      case 'string':
        return asString(this.pick(FORMATTED[type.format?.noun] ?? WORDS));
      case 'boolean':
        return asToken(this.pick(['true', 'true', 'false']));
      case 'empty':
        return { json: '[null]', xml: '' };
      case 'enumeration':
        return asString(this.pick([...type.names.keys()]));
      case 'bits':
        return asString(
          [...type.names.keys()]
            .filter(() => this.chance(0.5))
            .reverse()
            .join(' '),
        );
      case 'binary':
        return asString(this.pick(['', 'QQ==', 'QUJDRA==']));
      case 'identityref': {
        const [name, identity] = this.pick([...type.identities]);
        return { json: `"${name}"`, xml: `id:${identity.name}`, xmlns: ` xmlns:id="${identity.module.namespace}"` };
      }
      case 'union':
        return this.value(this.pick(type.members));
      case 'leafref':
        this.top(topOf(type.target));
        return this.pick(this.written.get(type.target) ?? [this.value(type.target.type)]);
      case 'instance-identifier': {
        const top = this.pick([...this.schema.children.values()]);
        // libyang does not see the defaults of a top container that the document lacks.
        this.top(top);
        const leaf = this.pick([...top.children.values()].filter((node) => node.kind === 'leaf')) ?? top;
        const xmlns = ` xmlns:p="${top.module.namespace}"`;
        return { json: `"/${top.member}/${leaf.name}"`, xml: `/p:${top.name}/p:${leaf.name}`, xmlns };
      }
    }
  }
}

function topOf(node) {
  return node.parent.kind === 'root' ? node : topOf(node.parent);
}

function isNeeded(node) {
  if (node.kind !== 'container') return Boolean(node.isKey || node.mandatory || node.minElements > 0);
  return (
    !node.presence && [...node.children.values()].some((child) => child.config && !child.within && isNeeded(child))
  );
}

function number({ kind, bits, fractionDigits }, value) {
  if (kind === 'integer') return bits === 64 ? asString(String(value)) : asToken(String(value));
  const digits = String(value < 0n ? -value : value).padStart(fractionDigits + 1, '0');
  return asString(`${value < 0n ? '-' : ''}${digits.slice(0, -fractionDigits)}.${digits.slice(-fractionDigits)}`);
}

function toJson(members) {
  const texts = members.map(({ member, repeats, items }) => {
    const values = items.map((item) => item.json ?? toJson(item)).join(',');
    return `"${member}":${repeats ? `[${values}]` : values}`;
  });
  return `{${texts.join(',')}}`;
}

function toXml(members) {
  const elements = members.flatMap(({ name, member, namespace, items }) => {
    const start = member.includes(':') ? `${name} xmlns="${namespace}"` : name;
    return items.map((item) => `<${start}${item.xmlns ?? ''}>${item.xml ?? toXml(item)}</${name}>`);
  });
  return elements.join('');
}
