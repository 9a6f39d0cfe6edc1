/** What a YANG string cannot hold or a terminal should not get, and the escape character itself. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\\]/gu;
const ESCAPE = /\\(?:\\|u\{([0-9a-f]+)\})/g;
const LAST_CODE_POINT = 0x10ffff;

/** A router's text, which may be any bytes, as text that is safe to serve. Different texts stay different. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (found) => (found === '\\' ? '\\\\' : `\\u{${found.codePointAt(0)?.toString(16)}}`));
}

/** The way back, for a name that is a list's key. */
export function fromPrintable(text: string): string {
  return text.replace(ESCAPE, (whole, digits?: string) => {
    if (digits === undefined) return '\\';
    const code = parseInt(digits, 16);
    return code <= LAST_CODE_POINT ? String.fromCodePoint(code) : whole;
  });
}

/** For a sentence of ours that quotes a router. Its backslashes are escapes already. */
export function printableSentence(text: string | undefined): string | undefined {
  return text?.replace(UNPRINTABLE, (found) => (found === '\\' ? found : printable(found)));
}
