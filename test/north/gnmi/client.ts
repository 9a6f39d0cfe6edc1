import { api, connect, startServer } from '../../support/grpc.js';

export async function startGnmi(options) {
  const started = await startServer(options);
  return { ...started, gnmi: connect(api.gnmi.gNMI, started.address) };
}

/** `/a/b[k=v]` as a message. A key's value may hold anything but `]`. */
export function path(text, more = {}) {
  const elem = [...text.matchAll(/\/([^/[]+)((?:\[[^\]]*\])*)/g)].map(([, name, keys]) => ({
    name,
    key: Object.fromEntries([...keys.matchAll(/\[([^=]+)=([^\]]*)\]/g)].map(([, key, value]) => [key, value])),
  }));
  return { elem, ...more };
}

export function textOf({ elem = [] }) {
  const keys = (key = {}) =>
    Object.entries(key)
      .map(([name, value]) => `[${name}=${value}]`)
      .join('');
  return `/${elem.map(({ name, key }) => name + keys(key)).join('/')}`;
}

export const json = (text, value) => ({ path: path(text), val: { json_val: Buffer.from(JSON.stringify(value)) } });

/** The updates of notifications or subscribe responses, by path: JSON parsed, and any other value as it came. */
export function values(messages) {
  const updates = messages.flatMap((message) => (message.update?.timestamp ? message.update : message).update ?? []);
  const valueOf = (val) => ((val.json_val ?? val.json_ietf_val) ? JSON.parse(val.json_val ?? val.json_ietf_val) : val);
  return Object.fromEntries(updates.map(({ path, val }) => [textOf(path), valueOf(val)]));
}

export async function read(gnmi, text, request = {}) {
  return values((await gnmi.Get({ path: [path(text)], ...request })).notification);
}

/** Each subscription is a path, or a `Subscription` with its path as text. */
export function subscribe(gnmi, subscriptions, { extension, ...list } = {}) {
  const subscription = [subscriptions].flat().map((item) => {
    return typeof item === 'string' ? { path: path(item), mode: 'ON_CHANGE' } : { ...item, path: path(item.path) };
  });
  return gnmi.Subscribe({ subscribe: { subscription, ...list }, extension });
}

export const isSync = (response) => response.sync_response;

export const GOLD = '/pcecc/lsp[name=gold]';
