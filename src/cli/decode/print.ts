import { readCapture } from '../../files/capture/read.js';
import type { Piece } from '../../files/capture/reassembly.js';
import { FileError } from '../../files/text.js';
import { formatEndpoint } from '../../net/endpoint.js';
import { DecodeError, decodeMessage, formatMessage, toJson, type Message } from '../../pcep/index.js';
import { EXIT } from '../errors.js';
import { printable } from '../terminal.js';
import { write } from '../view/output.js';
import { findMessages, type Place } from './messages.js';

/** Prints every message that can be found, and each fault on standard error as it comes. */
export async function printMessages(path: string, json: boolean): Promise<void> {
  const capture = await readCapture(path);
  const tell = ({ offset, piece }: Place, text: string, fails: boolean): void => {
    const flow = piece ? `packet ${piece.packet.number}, ${direction(piece)}, ` : '';
    process.stderr.write(`pcegate: ${printable(new FileError(path, `${flow}offset ${offset}: ${text}`).message)}\n`);
    if (fails) process.exitCode = EXIT.failed;
  };
  let count = 0;
  try {
    for (const finding of findMessages(capture)) {
      if (finding.kind !== 'message') {
        tell(finding, finding.text, finding.kind === 'problem');
        continue;
      }
      const { message, faults } = decode(finding.bytes);
      if (json) await write(`${count === 0 ? '[' : ','}\n${asJson(finding, message, faults)}`);
      else await write(`${count === 0 ? '' : '\n'}${asText(finding, finding.bytes)}\n`);
      count++;
      for (const { offset, message: cause, code } of faults) {
        tell({ ...finding, offset: finding.offset + offset }, `${cause} (PCEP error ${code.type}/${code.value})`, true);
      }
    }
  } finally {
    if (json) await write(count === 0 ? '[]\n' : '\n]\n');
  }
  if (count === 0 && !process.exitCode) throw new FileError(path, 'holds no PCEP messages');
}

function decode(bytes: Uint8Array): { message?: Message; faults: readonly DecodeError[] } {
  try {
    const message = decodeMessage(bytes);
    return { message, faults: ('faults' in message ? message.faults : undefined) ?? [] };
  } catch (error) {
    if (error instanceof DecodeError) return { faults: [error] };
    throw error;
  }
}

function asText({ piece }: Place, bytes: Uint8Array): string {
  const lines = formatMessage(bytes).map(printable).join('\n');
  return piece ? `${timeOf(piece) ?? `packet ${piece.packet.number}`}  ${direction(piece)}  ${lines}` : lines;
}

function asJson({ offset, piece }: Place, message: Message | undefined, faults: readonly DecodeError[]): string {
  const origin = piece && {
    packet: piece.packet.number,
    time: timeOf(piece),
    source: formatEndpoint(piece.flow.source),
    destination: formatEndpoint(piece.flow.destination),
  };
  return printable(toJson({ ...origin, offset, ...message, ...(faults.length > 0 && { faults }) }));
}

function direction({ flow }: Piece): string {
  return `${formatEndpoint(flow.source)} > ${formatEndpoint(flow.destination)}`;
}

function timeOf({ packet }: Piece): string | undefined {
  const time = new Date(packet.time ?? NaN);
  return Number.isNaN(time.getTime()) ? undefined : time.toISOString();
}
