import { describe, expect, it } from 'vitest';
import { checkAddresses, missingAddresses } from '../../src/pcc/lab/tcp-lab.js';
import { PST, inLabel, outLabel, srp } from './bytes.js';
import { cleanUp, download, raiseGold, refusal, rig, via } from './rig.js';

describe('a trace', () => {
  async function throughR2(...ccis) {
    const { lab, connectAll } = rig();
    const [r1, r2, r4] = await connectAll(1, 2, 4);
    await raiseGold(r1);
    await r2.ask(download(inLabel(1, 200_001), ...ccis));
    return { lab, r4 };
  }

  it('names the router that has no entry for the label', async () => {
    const { lab } = await throughR2(outLabel(2, 400_001, via(2, 4)));
    expect(lab.trace('R1', 'gold')).toMatchObject({
      outcome: 'dropped',
      at: 'R4',
      reason: 'no entry for label 400001',
    });
  });

  it('stops at a link that is cut', async () => {
    const { lab } = await throughR2(outLabel(2, 400_001, via(2, 4)));
    lab.cutLink('R2-R4');
    expect(lab.trace('R1', 'gold')).toMatchObject({ outcome: 'dropped', at: 'R2', reason: 'link R2-R4 is cut' });
  });

  it('does not count a packet that leaves the LSP early as delivered', async () => {
    const { lab } = await throughR2(outLabel(2, 3, via(2, 4)));
    expect(lab.trace('R1', 'gold')).toMatchObject({
      outcome: 'dropped',
      at: 'R4',
      reason: 'the labels ran out before 192.0.2.7',
    });
  });

  it('finds a loop', async () => {
    const { lab, r4 } = await throughR2(outLabel(2, 400_001, via(2, 4)));
    await r4.ask(download(inLabel(1, 400_001), outLabel(2, 200_001, via(4, 2))));
    expect(lab.trace('R1', 'gold')).toMatchObject({ outcome: 'looped', route: ['R1', 'R2', 'R4', 'R2'] });
  });

  it('names a node or link that the lab does not have', () => {
    const { lab } = rig();
    expect(() => lab.trace('R9', 'gold')).toThrow('no node "R9" in the lab');
    expect(() => lab.cutLink('R1-R9')).toThrow('no link "R1-R9" in the lab');
  });
});

describe('faults to order', () => {
  const LABEL = inLabel(3, 700_001);

  it('refuses, then ignores, then does the next requests', async () => {
    const { lab, connect } = rig();
    const r7 = await connect(7);
    lab.refuseNext('R7');
    lab.ignoreNext('R7', { count: 2 });
    expect(await r7.ask(download(LABEL), download(LABEL), download(LABEL))).toEqual(refusal(srp(7, PST.pcecc), 31, 2));
    expect(lab.entries('R7')).toEqual([]);
    expect(await r7.reports(download(LABEL))).toMatchObject([{ ccis: [{ id: 3 }] }]);
  });

  it('refuses only the requests chosen, until it is told to behave', async () => {
    const { lab, connect } = rig();
    const r7 = await connect(7);
    lab.refuseNext('R7', { count: Infinity, error: { type: 19, value: 18 }, when: ({ srp }) => srp.remove === true });
    expect([await r7.errors(download(LABEL)), await r7.errors(cleanUp(LABEL))]).toEqual([[], ['19/18']]);
    lab.behave('R7');
    expect(await r7.errors(cleanUp(LABEL))).toEqual([]);
  });

  it('keeps the tables of a router that is stopped and started, and empties those of one that reboots', async () => {
    const { lab, connect } = rig();
    const r7 = await connect(7);
    await r7.ask(download(LABEL));
    lab.stop('R7');
    await r7.peer.rest();
    expect(lab.router('R7').synchronized).toBe(false);
    await lab.start('R7');
    expect(await r7.accept()).toHaveLength(2);
    expect(lab.router('R7').synchronized).toBe(true);
    await lab.reboot('R7');
    expect([(await r7.accept()).length, lab.entries('R7')]).toEqual([1, []]);
  });
});

describe('the addresses of a lab on TCP', () => {
  const nodes = [1, 2].map((n) => ({ name: `R${n}`, routerId: `192.0.2.${n}`, pcepAddress: `127.1.0.${n}` }));

  it('gives the command that adds them on macOS', () => {
    expect(missingAddresses(nodes, 'darwin')).toContain(
      'for a in 127.1.0.1 127.1.0.2; do sudo ifconfig lo0 alias $a up; done',
    );
  });

  it("names a node whose address is not this machine's", async () => {
    await expect(checkAddresses({ nodes: [{ name: 'R1', routerId: '192.0.2.1' }], links: [] })).rejects.toThrow(
      'node "R1" would connect from 192.0.2.1, which is not an address of this machine',
    );
  });
});
