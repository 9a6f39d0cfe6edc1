import { isLoopbackHost } from '../../net/endpoint.js';
import { UsageError } from '../errors.js';
import { askPassword } from '../password-prompt.js';
import { readPem } from '../pem.js';
import { SETTINGS } from '../settings/table.js';
import type { ConnectionFlags } from './flags.js';
import { Restconf } from './restconf.js';

/** An empty variable counts as unset. */
export async function connect(flags: ConnectionFlags): Promise<Restconf> {
  const [ca, cert, key] = [flags.ca, flags.clientCertificate, flags.clientKey].map((path) => path || undefined);
  if (!cert !== !key) throw new UsageError('give both --client-certificate and --client-key');
  const hasLogin = Boolean(flags.user || process.env.PCEGATE_TOKEN);
  const controllers = (flags.controller || SETTINGS.restconf.default)
    .split(',')
    .map((text) => controllerUrl(text.trim(), { hasTls: Boolean(ca ?? cert), hasLogin }));
  const tls = await readPem({ ca, cert, key });
  return new Restconf(controllers, { ...tls, authorization: await authorization(flags.user) });
}

/** A login leaves this machine in the clear only if the user has written `http://`. */
export function controllerUrl(text: string, { hasTls, hasLogin }: Record<'hasTls' | 'hasLogin', boolean>): URL {
  if (text.includes('@')) throw new UsageError('--controller takes no login; give --user, or set PCEGATE_TOKEN');
  const hasScheme = text.includes('://');
  const whole = hasScheme ? text : `pcegate://${text}`;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  const isUsable = hasScheme ? /^https?:$/.test(url?.protocol ?? '') : url?.port;
  if (!url || !isUsable || !/^(\/|\/restconf\/?)?$/.test(url.pathname + url.search)) {
    throw new UsageError(`--controller must be HOST:PORT or https://HOST:PORT, not ${JSON.stringify(text)}`);
  }
  if (hasScheme) return new URL(url.origin);
  return new URL(`${hasTls || (hasLogin && !isLoopbackHost(url.hostname)) ? 'https' : 'http'}://${url.host}`);
}

async function authorization(user: string | undefined): Promise<string | undefined> {
  const { PCEGATE_PASSWORD: given, PCEGATE_TOKEN: token } = process.env;
  if (!user) {
    if (token && !/^[ -~]+$/.test(token.trim())) throw new UsageError('PCEGATE_TOKEN must be one line of ASCII');
    return token ? `Bearer ${token.trim()}` : undefined;
  }
  if (!given && !process.stdin.isTTY) throw new UsageError('--user needs a password in PCEGATE_PASSWORD');
  return `Basic ${Buffer.from(`${user}:${given || (await askPassword(user))}`).toString('base64')}`;
}
