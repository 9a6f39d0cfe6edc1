import { refuse, type Statement } from './statement.js';

const PROSE = 'description reference';
const DEFINITION = `${PROSE} status`;
const NODES = 'container* list* leaf* leaf-list* choice*';
const BODY = `${NODES} uses* typedef* grouping*`;
const DATA = `${DEFINITION} when must* config`;
const SEQUENCE = 'min-elements max-elements ordered-by';
const RULE = `${PROSE} error-message error-app-tag`;

/** The substatements that we enforce; `*` marks those that may repeat. A module with any other is refused. */
const SUBSTATEMENTS: Readonly<Record<string, string>> = {
  module: `yang-version namespace prefix import* organization contact revision* ${PROSE}
    ${BODY} feature* identity* augment* rpc* notification*`,
  import: `prefix ${PROSE}`,
  revision: PROSE,
  feature: DEFINITION,
  identity: `base* ${DEFINITION}`,
  typedef: `type units default ${DEFINITION}`,
  type: 'range length pattern* fraction-digits enum* bit* path require-instance base* type*',
  range: RULE,
  length: RULE,
  pattern: `${RULE} modifier`,
  enum: `value ${DEFINITION}`,
  bit: `position ${DEFINITION}`,
  must: RULE,
  when: PROSE,
  grouping: `${BODY} ${DEFINITION}`,
  uses: `when refine* augment* ${DEFINITION}`,
  refine: `must* presence default* config mandatory min-elements max-elements ${PROSE}`,
  augment: `when ${NODES} uses* case* ${DEFINITION}`,
  container: `${DATA} presence ${BODY}`,
  list: `${DATA} key unique* ${SEQUENCE} ${BODY}`,
  leaf: `${DATA} type units default mandatory`,
  'leaf-list': `${DATA} type units default* ${SEQUENCE}`,
  choice: `when config default mandatory case* ${NODES} ${DEFINITION}`,
  case: `when ${NODES} uses* ${DEFINITION}`,
  rpc: `input output typedef* grouping* ${DEFINITION}`,
  input: `must* ${BODY}`,
  output: `must* ${BODY}`,
  notification: `must* ${BODY} ${DEFINITION}`,
};

const ALLOWED = new Map(
  Object.entries(SUBSTATEMENTS).map(([keyword, words]) => [keyword, new Set(words.split(/\s+/))]),
);

const IDENTIFIER = /^[A-Za-z_][\w.-]*$/;
const BOOLEAN = /^(true|false)$/;
const NATURAL = /^(0|[1-9]\d*)$/;
const NAMED =
  'module import prefix feature identity typedef grouping container list leaf leaf-list choice case rpc notification bit';

const ARGUMENTS = new Map<string, RegExp>([
  ...NAMED.split(' ').map((keyword) => [keyword, IDENTIFIER] as const),
  ['yang-version', /^1(\.1)?$/],
  ['revision', /^\d{4}-\d\d-\d\d$/],
  ['status', /^(current|deprecated)$/],
  ['config', BOOLEAN],
  ['mandatory', BOOLEAN],
  ['require-instance', BOOLEAN],
  ['min-elements', NATURAL],
  ['position', NATURAL],
  ['value', /^-?\d+$/],
  ['max-elements', /^([1-9]\d*|unbounded)$/],
  ['fraction-digits', /^([1-9]|1[0-8])$/],
  ['ordered-by', /^(user|system)$/],
  ['modifier', /^invert-match$/],
]);

export function mayHold(keyword: string, substatement: string): boolean {
  const allowed = ALLOWED.get(keyword);
  return allowed !== undefined && (allowed.has(substatement) || allowed.has(`${substatement}*`));
}

export function checkGrammar(statement: Statement): void {
  const { keyword, argument } = statement;
  if (!statement.parent && keyword !== 'module') refuse(statement, `"${keyword}" is not supported; expected "module"`);
  if (ARGUMENTS.get(keyword)?.test(argument) === false) refuse(statement, `"${keyword}" cannot be "${argument}"`);
  const seen = new Set<string>();
  for (const child of statement.children) {
    if (!mayHold(keyword, child.keyword)) refuse(child, `"${child.keyword}" is not supported in "${keyword}"`);
    if (seen.has(child.keyword) && !mayHold(keyword, `${child.keyword}*`)) {
      refuse(child, `"${keyword}" may have only one "${child.keyword}"`);
    }
    seen.add(child.keyword);
    checkGrammar(child);
  }
}
