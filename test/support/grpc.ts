import { fileURLToPath } from 'node:url';
import { credentials, loadPackageDefinition, Metadata, status } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { protoPath as healthProto } from 'grpc-health-check';
import { expect, onTestFinished } from 'vitest';
import { Authenticator } from '../../src/datastore/access/authenticator.js';
import { LoginThrottle } from '../../src/datastore/access/login-throttle.js';
import { startGrpcServer } from '../../src/north/grpc/server.js';
import { KeyedList } from '../../src/yang/data.js';
import { loadSchema } from '../../src/yang/load.js';
import { MemoryBackend, memoryDatastore } from './memory-backend.js';

export const PROTO_FOLDER = fileURLToPath(new URL('../../proto', import.meta.url));

const reflectionProto = new URL(
  '../../node_modules/@grpc/reflection/build/proto/grpc/reflection/v1/reflection.proto',
  import.meta.url,
);

/** Client classes by package. */
export const api = loadPackageDefinition(
  loadSync(
    [
      'gnmi/gnmi.proto',
      'pcegate/v1/path_service.proto',
      'pcegate/v1/session_service.proto',
      healthProto,
      fileURLToPath(reflectionProto),
    ],
    { includeDirs: [PROTO_FOLDER], keepCase: true, longs: String, enums: String },
  ),
);

/** Has the kinds of node that our own modules lack. */
const SAMPLES = `module samples {
  yang-version 1.1; namespace "urn:samples"; prefix s;
  container samples {
    leaf signed { type int64; }
    leaf small { type int8; }
    leaf blob { type binary; }
    leaf flag { type empty; }
    leaf either { type union { type uint8; type string; } }
    list pair { key "left right"; leaf left { type string; } leaf right { type uint8; } leaf note { type string; } }
    list event { config false; leaf text { type string; } }
  }
}`;

export const schema = loadSchema([SAMPLES]);

const NODES = ['Seattle', 'Denver', 'Atlanta'].map((name, index) => ({
  name,
  'router-id': `10.0.0.${index + 1}`,
  ...(name !== 'Denver' && { 'as-number': 65000 }),
}));

export const lsp = (name, more = {}) => ({ name, source: 'Seattle', destination: 'Atlanta', ...more });

/** A server over the in-memory backend, with three nodes and these PCECC LSPs. It stops when the test finishes. */
export async function startServer({ lsps = [], users = [], limits, ...options } = {}) {
  const backend = new MemoryBackend();
  const entries = new Map();
  const states = new KeyedList(
    (name) => entries.get(name),
    () => entries.values(),
  );
  backend.state = { 'pcegate-pcecc:pcecc': { lsp: states } };
  const { datastore, log, logged } = await memoryDatastore(schema, { backend, limits });
  await datastore.load({ 'pcegate-topology:topology': { node: NODES }, 'pcegate-pcecc:pcecc': { lsp: lsps } });
  const authenticator = new Authenticator(users, log, new LoginThrottle(async () => {}));
  const server = await startGrpcServer({
    endpoint: { host: '127.0.0.1', port: 0 },
    datastore,
    authenticator,
    log,
    ...options,
  });
  onTestFinished(() => server.close());
  return {
    server,
    datastore,
    backend,
    logged,
    address: `127.0.0.1:${server.endpoint.port}`,
    /** Reports the state of a PCECC LSP, as the engine would. */
    setState(name, state) {
      entries.set(name, { name, state });
      backend.listener.stateChanged([{ member: 'pcegate-pcecc:pcecc' }, { member: 'lsp', key: name }]);
    },
  };
}

/**
 * A client whose unary methods return promises and whose streams are `Replies`. Each method takes a request (for a
 * two-way stream, the first) and metadata as a plain object. Errors have the name of their code in `status`.
 */
export function connect(Service, address, { tls = credentials.createInsecure(), ...options } = {}) {
  const client = new Service(address, tls, {
    'grpc.use_local_subchannel_pool': 1,
    'grpc.enable_http_proxy': 0,
    ...options,
  });
  onTestFinished(() => client.close());
  const method = (name, { requestStream, responseStream }, request = {}, headers = {}) => {
    const metadata = Metadata.fromHttp2Headers(headers);
    if (!responseStream) {
      return new Promise((resolve, reject) => {
        client[name](request, metadata, (error, reply) => (error ? reject(named(error)) : resolve(reply)));
      });
    }
    const call = requestStream ? client[name](metadata) : client[name](request, metadata);
    if (requestStream) call.write(request);
    return new Replies(call);
  };
  return Object.fromEntries(
    Object.entries(Service.service).map(([name, definition]) => [name, (...args) => method(name, definition, ...args)]),
  );
}

const named = (error) => Object.assign(error, { status: status[error.code] });

/** For `rejects.toMatchObject`. */
export const refusal = (code, text = '') => ({ status: code, details: expect.stringContaining(text) });

/** Reads a stream only when asked to, so a test can also play a slow client. */
class Replies {
  #iterator;

  constructor(call) {
    this.call = call.on('error', () => {});
    this.#iterator = call[Symbol.asyncIterator]();
    onTestFinished(() => call.cancel());
  }

  /** Undefined once the call has ended well. */
  async next() {
    return (await this.#iterator.next().catch((error) => Promise.reject(named(error)))).value;
  }

  /** The replies up to and including the first that passes, or up to the end. */
  async until(isLast = () => false) {
    const replies = [];
    for (let reply; (reply = await this.next());) {
      replies.push(reply);
      if (isLast(reply)) break;
    }
    return replies;
  }
}
