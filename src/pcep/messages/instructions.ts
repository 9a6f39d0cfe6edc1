import { ERROR } from '../error-codes.js';
import { DecodeError } from '../errors.js';
import { LABEL_CCI, NATIVE_IP_CCI, type Cci } from '../objects/cci.js';
import { BPI, EPR, PPA, type NativeIpInstruction } from '../objects/native-ip.js';
import { writeObject, type ObjectFormat } from '../wire/object.js';
import type { Writer } from '../wire/writer.js';
import type { Cursor } from './cursor.js';

const FORMATS: Record<NativeIpInstruction['kind'], ObjectFormat<NativeIpInstruction>> = {
  bpi: BPI,
  epr: EPR,
  ppa: PPA,
};

/** Reads a native IP CCI and moves on to the BPI, EPR or PPA that must follow it (RFC 9757 §5.1). */
export function readNativeIpCci(cursor: Cursor): Cci {
  const { start } = cursor;
  const cci = cursor.read(NATIVE_IP_CCI);
  const format = cursor.next() && Object.values(FORMATS).find((candidate) => candidate === cursor.format);
  if (!format)
    throw new DecodeError('no BPI, EPR or PPA follows the native IP CCI', start, ERROR.nativeIpObjectMissing);
  return { ...cci, instruction: cursor.read(format) };
}

/** A BPI, EPR or PPA on its own is one too many after a native IP CCI. Anywhere else it must be ignored. */
export function dropStrayInstruction(cursor: Cursor, ccis: readonly Cci[] | undefined): void {
  if (ccis?.at(-1)?.kind === 'native-ip') {
    throw new DecodeError('a second BPI, EPR or PPA follows one CCI', cursor.start, ERROR.onlyOneNativeIpObject);
  }
  cursor.taken = true;
}

export function writeCcis(writer: Writer, ccis: readonly Cci[] | undefined): void {
  if (!ccis) return;
  for (const cci of ccis) {
    if (cci.kind === 'label') {
      writeObject(writer, LABEL_CCI, cci);
    } else {
      writeObject(writer, NATIVE_IP_CCI, cci);
      writeObject(writer, FORMATS[cci.instruction.kind], cci.instruction);
    }
  }
}
