import { pino } from 'pino';
import { expect, it, onTestFinished } from 'vitest';
import { TlsSource } from '../../../src/north/tls.js';
import { startServer } from '../../support/grpc.js';
import { newAuthority, orchestrator, telemetry } from './programs.js';

it('the examples log in with a token over TLS, and report a refusal in one line', async () => {
  const { ca, issue } = newAuthority();
  const tls = await TlsSource.open(issue('pce'), pino({ enabled: false }));
  onTestFinished(() => tls.close());
  const env = { PCEGATE_TOKEN: 'the-token-of-the-oss' };
  const { address, setState } = await startServer({
    tls,
    users: [{ name: 'oss', role: 'read-write', token: env.PCEGATE_TOKEN }],
  });
  const hop = [
    { node: 'Seattle', 'out-label': 16 },
    { node: 'Atlanta', 'in-label': 16 },
  ];
  for (const role of ['working', 'standby'])
    setState(`Seattle-Atlanta-${role}`, { status: 'up', 'in-sync': true, hop });

  const subscriber = telemetry(['-address', address, '-ca', ca], env);
  await subscriber.until(/^waiting for changes$/);
  const args = ['Seattle', 'Atlanta', '--address', address, '--ca', ca];
  expect(await orchestrator(args, env)).toContain('2 of 2 up\nSeattle-Atlanta-working: Seattle -16-> Atlanta\n');
  await subscriber.until(/^Seattle-Atlanta-working up$/);
  await expect(orchestrator(args)).rejects.toMatchObject({ stderr: expect.stringMatching(/^UNAUTHENTICATED: .*\n$/) });
});
