import { CLOSE } from '../objects/close.js';
import { NOTIFICATION_OBJECT, PCEP_ERROR } from '../objects/notice.js';
import { OPEN, VERSION, VERSION_SHIFT } from '../objects/open.js';
import { writeObject, writeOpaqueObjects } from '../wire/object.js';
import { Writer } from '../wire/writer.js';
import { writePreamble } from './computation.js';
import { writeEntries } from './entry.js';
import { MESSAGE_TYPE } from './header.js';
import type { Message } from './message.js';
import { writeNotices } from './notices.js';
import { writeInitiate, writeUpdate } from './operations.js';
import { writeReply } from './reply.js';
import { writeReport } from './report.js';
import { writeRequest } from './request.js';

/** The message's bytes, in a buffer of their own. Throws an EncodeError if a value does not fit its field. */
export function encodeMessage(message: Message): Uint8Array {
  return Writer.encode(writeMessage, message);
}

function writeMessage(writer: Writer, message: Message): void {
  writer.u8(VERSION << VERSION_SHIFT, 'the version');
  writer.u8(message.kind === 'unknown' ? message.type : MESSAGE_TYPE[message.kind], 'the message type');
  writer.zeros(2);
  writeBody(writer, message);
  writer.setU16(2, writer.at);
}

function writeBody(writer: Writer, message: Message): void {
  switch (message.kind) {
    case 'report':
      return writeEntries(writer, message.reports, writeReport);
    case 'update':
      return writeEntries(writer, message.updates, writeUpdate);
    case 'initiate':
      return writeEntries(writer, message.requests, writeInitiate);
    case 'request':
      writePreamble(writer, message);
      return writeEntries(writer, message.requests, writeRequest);
    case 'reply':
      writePreamble(writer, message);
      return writeEntries(writer, message.replies, writeReply);
    case 'error':
      writeNotices(writer, PCEP_ERROR, message.errors);
      return writeObject(writer, OPEN, message.open);
    case 'notification':
      return writeNotices(writer, NOTIFICATION_OBJECT, message.notifications);
    case 'open':
      writeObject(writer, OPEN, message.open);
      return writeOpaqueObjects(writer, message.otherObjects);
    case 'close':
      writeObject(writer, CLOSE, message.close);
      return writeOpaqueObjects(writer, message.otherObjects);
    case 'unknown':
      return writer.copy(message.body);
    case 'keepalive':
    case 'start-tls':
      return;
  }
}
