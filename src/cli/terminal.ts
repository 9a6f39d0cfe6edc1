/** Controls, line separators, and the marks that reorder the text around them. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
const HEX = 16;
const ESCAPE_DIGITS = 4;

/** Text that cannot move the cursor, change colours or fake another line. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (unsafe) =>
    unsafe === '\n' ? '\\n' : `\\u${unsafe.charCodeAt(0).toString(HEX).padStart(ESCAPE_DIGITS, '0')}`,
  );
}
