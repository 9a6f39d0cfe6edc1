import { fileURLToPath } from 'node:url';
import { Client, credentials } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import protobuf from 'protobufjs';
import { defer, deferred, eventually } from './cleanup.js';

const PROTO = fileURLToPath(new URL('../../proto/', import.meta.url));
const root = new protobuf.Root();
root.resolvePath = (_importer, file) => PROTO + file;
const RESPONSE = root.loadSync('gnmi/gnmi.proto', { keepCase: true }).lookupType('gnmi.SubscribeResponse');

export const SUBSCRIBE = loadSync('gnmi/gnmi.proto', { includeDirs: [PROTO], keepCase: true })['gnmi.gNMI'].Subscribe;

export const updatesIn = (message) => RESPONSE.decode(message).update?.update ?? [];

/** Subscribes to the changes of a path, on a connection of its own. `receive` gets each message after the sync as bytes. */
export async function subscribeRaw(address, path, receive) {
  const options = { 'grpc.use_local_subchannel_pool': 1, 'grpc.enable_http_proxy': 0 };
  const client = new Client(address, credentials.createInsecure(), options);
  const call = client.makeBidiStreamRequest(SUBSCRIBE.path, SUBSCRIBE.requestSerialize, (bytes) => bytes);
  const synced = deferred();
  let closed = false;
  const close = () => {
    closed = true;
    call.cancel();
    client.close();
  };
  defer(close);
  call.on('error', (error) => {
    if (!closed) throw error;
  });
  call.once('data', () => synced.resolve(call.on('data', receive)));
  const subscription = [{ mode: 'ON_CHANGE', path: { elem: path.split('/').map((name) => ({ name })) } }];
  call.write({ subscribe: { updates_only: true, encoding: 'PROTO', subscription } });
  await eventually(`the sync of ${path}`, synced.promise);
  return close;
}

/**
 * Follows a leaf of every entry of a list. `until(count)` resolves when that many entries have been sent a value that
 * `accepts` likes. Entries are told apart by the first key in their path.
 */
export async function countEntries(address, path, accepts) {
  const keys = new Set();
  let waiter;
  const check = () => keys.size >= waiter?.count && waiter.resolve();
  const close = await subscribeRaw(address, path, (message) => {
    for (const { path, val } of updatesIn(message)) {
      const [key] = Object.values(path.elem[1].key);
      if (accepts(val, key)) keys.add(key);
    }
    check();
  });
  return {
    async until(count) {
      waiter = { count, ...deferred() };
      check();
      await eventually(`${count} entries of ${path}`, waiter.promise);
      close();
    },
  };
}
