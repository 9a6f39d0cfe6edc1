import { describe, expect, it } from 'vitest';
import { Lab } from '../../src/pcc/lab/lab.js';
import { MemoryNetwork } from '../support/memory-network.js';
import { FULL_OPEN } from '../support/scripted-peer.js';
import { VirtualClock } from '../support/virtual-clock.js';
import {
  A,
  C,
  D,
  Open,
  PCInitiate,
  PCRpt,
  PCUpd,
  SRP_R,
  UP,
  hex,
  identifiers,
  ip,
  lsp,
  name,
  object,
  srp,
  tlv,
} from './bytes.js';
import { Pce, recordingLog } from './rig.js';

const [HEAD, MIDDLE, TAIL] = ['192.0.2.1', '192.0.2.4', '192.0.2.7'];
const fibre = (n, a, z) => ({
  name: `${a}-${z}`,
  a: { node: a, address: `198.51.100.${n}` },
  z: { node: z, address: `198.51.100.${n + 1}` },
  switching: 'lsc',
  multiplex: { kind: 'spectrum', first: -3, last: 3, spacingGhz: 50 },
});
const TOPOLOGY = {
  nodes: [
    { name: 'R1', routerId: HEAD },
    { name: 'R4', routerId: MIDDLE },
    { name: 'R7', routerId: TAIL },
  ],
  links: [fibre(1, 'R1', 'R7'), fibre(5, 'R1', 'R4'), fibre(9, 'R4', 'R7')],
};
const LAMBDA = { labelRequest: { encoding: 8, switchingType: 150, gpid: 37 } };

async function r1(open = FULL_OPEN) {
  const clock = new VirtualClock();
  const network = new MemoryNetwork(clock);
  const { log, logs } = recordingLog();
  const lab = new Lab(TOPOLOGY, { connect: (address) => network.client(address), clock, log });
  const pce = new Pce(clock, network.scriptedController());
  await lab.start('R1');
  pce.peer = await pce.listener.accepted();
  await pce.peer.open(open);
  await pce.heard();
  return { lab, pce, logs };
}

const flags = (nibble) => tlv(64, `${nibble}0000000`);
const ends = (request = tlv(42, '08960025'), tail = TAIL) =>
  object(4, 5, '00000000', tlv(39, ip(HEAD)), request, tlv(39, ip(tail)));
const hop = (n) => `0108${ip(`198.51.100.${n}`)}2000`;
const down = (n) => `030800022400${hex(n & 0xffff, 2)}`;
const up = (n) => `030880022400${hex(n & 0xffff, 2)}`;
const create = (text, nibble, route, ...more) =>
  PCInitiate(srp(13), lsp(0, D | A, name(text), flags(nibble)), ends(), ...more, object(7, 1, route));

describe('a GMPLS head end', () => {
  it('sets up a wavelength, and reports it with its flags, endpoints and recorded labels', async () => {
    const { lab, pce } = await r1();
    const route = [hop(1), down(-3), up(-3)];
    const head = (id) => [
      srp(id, 0),
      lsp(1, D | A | UP | C, identifiers(HEAD, TAIL), name('wave'), flags('f')),
      ends(),
      object(7, 1, route),
    ];
    expect(await pce.ask(create('wave', 'f', route))).toEqual([
      PCRpt(...head(13)),
      PCRpt(...head(0), object(8, 1, route)),
    ]);
    expect(lab.trace('R1', 'wave')).toMatchObject({ outcome: 'delivered', at: 'R7' });
    const [removed] = await pce.reports(PCInitiate(srp(14, undefined, SRP_R), lsp(1, D)));
    expect(removed).toMatchObject({
      lsp: { remove: true, extendedFlags: { gmpls: true } },
      endpoints: { destination: TAIL },
    });
  });

  it('refuses a channel that is in use on any link or in either direction, until it is free', async () => {
    const { lab, pce, logs } = await r1();
    const route = [
      { kind: 'address', address: '198.51.100.10' },
      { kind: 'label', label: Buffer.from('24000001', 'hex') },
    ];
    await lab
      .router('R7')
      .configureLsp({ name: 'back', destination: MIDDLE, setupType: 'rsvp-te', gmpls: LAMBDA, route });
    const both = create(
      'both',
      'f',
      [5, 9].map((n) => hop(n) + down(1) + up(1)),
    );
    expect(await pce.errors(both)).toEqual(['24/3']);
    expect(JSON.stringify(logs)).toMatch('R4 refuses label 24000001 on link R4-R7: it is in use');
    await lab.router('R7').removeLsp('back');
    expect(await pce.errors(both)).toEqual([]);
    expect(await pce.errors(create('again', 'b', [hop(5), down(1), hop(9), down(1)]))).toEqual(['24/3']);
  });

  it('keeps its path when an update asks for a channel in use', async () => {
    const { lab, pce } = await r1();
    await pce.ask(create('one', 'b', [hop(1), down(1)]), create('two', 'b', [hop(1), down(2)]));
    const [answer] = await pce.reports(
      PCUpd(srp(20), lsp(2, D | A, flags('b')), ends(), object(7, 1, hop(1), down(1))),
    );
    expect(answer.lsp).toMatchObject({ operational: 1, errorCode: 8 });
    expect(lab.trace('R1', 'two').outcome).toBe('delivered');
    expect(await pce.errors(create('three', 'b', [hop(1), down(2)]))).toEqual(['24/3']);
  });

  it.each([
    ['24/3', 'a change of wavelength', create('x', 'b', [hop(5), down(1), hop(9), down(2)])],
    ['24/3', 'a channel that the link lacks', create('x', 'b', [hop(1), down(4)])],
    ['24/1', 'an upstream label on a one-way LSP', create('x', 'b', [hop(1), down(1), up(1)])],
    ['24/1', 'a label before any link', create('x', 'b', [down(1), hop(1)])],
    ['6/3', 'no endpoints', PCInitiate(srp(1), lsp(0, A, name('x'), flags('b')), object(7, 1, hop(1)))],
    ['6/20', 'no label request', PCInitiate(srp(1), lsp(0, A, name('x'), flags('b')), ends(''), object(7, 1, hop(1)))],
    ['19/28', 'no G flag', create('x', '3', [hop(1)])],
  ])('answers with %s to %s', async (code, _, message) => {
    const { lab, pce } = await r1();
    expect(await pce.errors(message)).toEqual([code]);
    expect(lab.router('R1').lsps()).toEqual([]);
  });

  it('holds the LSPs of a protection group to the rules of RFC 8745', async () => {
    const { pce } = await r1();
    const group = (word) => object(40, 1, '00000000 00010007', ip(HEAD), tlv(38, word));
    const member = (text, word, tail = TAIL) =>
      PCInitiate(srp(1), lsp(0, A, name(text), flags('a')), ends(undefined, tail), object(7, 1, hop(5)), group(word));
    expect(await pce.errors(member('working', '20000000'))).toEqual([]);
    expect(await pce.errors(member('second', '20000000'))).toEqual(['26/10']);
    expect(await pce.errors(member('other type', '40000001'))).toEqual(['26/6']);
    expect(await pce.errors(member('elsewhere', '20000001', MIDDLE))).toEqual(['26/9']);
    expect(await pce.errors(member('unknown type', '80000001'))).toEqual(['26/11']);
    expect(await pce.errors(member('protecting', '20000001'))).toEqual([]);
  });

  it('asks for a path with its granularity, direction and label request', async () => {
    const { lab, pce } = await r1();
    await lab.router('R1').configureLsp({
      name: 'own',
      destination: TAIL,
      setupType: 'rsvp-te',
      gmpls: { ...LAMBDA, bidirectional: true },
    });
    const request = (await pce.heard()).at(-1);
    expect(request).toMatch(/^2003....0212....0001801000000001/);
    expect(request).toContain(ends().replace('0450', '0452'));
  });

  it('says nothing of a GMPLS LSP to a PCE that has not advertised GMPLS', async () => {
    const { lab, pce } = await r1(Open());
    await lab
      .router('R1')
      .configureLsp({ name: 'own', destination: TAIL, setupType: 'rsvp-te', gmpls: LAMBDA, delegate: true });
    expect(await pce.heard()).toEqual([]);
  });
});
