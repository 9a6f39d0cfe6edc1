/** Each as the inside of a character class. */
const CLASS_ESCAPES = new Map([
  ['d', '\\p{Nd}'],
  ['D', '\\P{Nd}'],
  ['s', ' \\t\\n\\r'],
  ['S', '\\0-\\x08\\x0b\\x0c\\x0e-\\x1f!-\\u{10ffff}'],
  ['w', '\\p{L}\\p{M}\\p{N}\\p{S}'],
  ['W', '\\p{P}\\p{Z}\\p{C}'],
]);
const SINGLE_ESCAPES = 'nrt\\|.?*+(){}-[]^';
const OUTSIDE_A_CLASS = new Map([
  ['.', '[^\\n\\r]'],
  ['^', '\\^'],
  ['$', '\\$'],
  ['(', '(?:'],
]);
const TOKEN = /\\[pP]\{[^}]*\}|\\?[^]/gu;

/**
 * Translates a regular expression of XML Schema, which always matches the whole text (RFC 7950 §9.4.5). Throws if it
 * is malformed or uses Unicode blocks, `\i` or `\c`.
 */
export function xsdRegex(pattern: string): RegExp {
  const tokens = pattern.match(TOKEN) ?? [];
  let source = '';
  for (let token = tokens.shift(); token !== undefined; token = tokens.shift()) {
    if (token === '[') source += characterClass(tokens);
    else source += token.startsWith('\\') ? `[${escape(token)}]` : (OUTSIDE_A_CLASS.get(token) ?? token);
  }
  return new RegExp(`^(?:${source})$`, 'u');
}

/** Takes the tokens up to the closing bracket. `[a-z-[aeiou]]` subtracts one class from another. */
function characterClass(tokens: string[]): string {
  let members = '';
  let excluded = '';
  for (let token = tokens.shift(); token !== ']'; token = tokens.shift()) {
    if (token === undefined) throw new SyntaxError('a character class is not closed');
    if (token === '-' && tokens[0] === '[') {
      tokens.shift();
      excluded = `(?!${characterClass(tokens)})`;
    } else {
      members += token.startsWith('\\') ? escape(token) : token;
    }
  }
  return excluded ? `(?:${excluded}[${members}])` : `[${members}]`;
}

function escape(token: string): string {
  const code = token.slice(1);
  if (/^[pP]\{[A-Z][a-z]?\}$/.test(code) || (code.length === 1 && SINGLE_ESCAPES.includes(code))) return token;
  const members = CLASS_ESCAPES.get(code);
  if (members === undefined) throw new SyntaxError(`${token} is not supported in a pattern`);
  return members;
}
