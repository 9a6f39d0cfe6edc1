// A grpc-js server that does nothing but write ready-made messages to its subscribers.
import { promisify } from 'node:util';
import { Server, ServerCredentials } from '@grpc/grpc-js';
import { SUBSCRIBE } from '../support/gnmi.js';

const calls = [];
let messages;

export async function listen(readyMade) {
  messages = readyMade;
  const server = new Server();
  const Subscribe = (call) => {
    calls.push(call);
    call.write(SUBSCRIBE.responseSerialize({ sync_response: true }));
  };
  server.addService({ Subscribe: { ...SUBSCRIBE, responseSerialize: (bytes) => bytes } }, { Subscribe });
  return `127.0.0.1:${await promisify(server.bindAsync).call(server, '127.0.0.1:0', ServerCredentials.createInsecure())}`;
}

export function send() {
  for (const message of messages) for (const call of calls) call.write(message);
}
