import { expect, test } from 'vitest';
import { bindTrace } from '../../src/translate/trace.js';

function rig() {
  const state = { now: 0, taps: new Map(), heard: [] };
  const tap = (address, listener) => {
    state.taps.set(address, listener);
    return () => state.taps.delete(address);
  };
  const engine = { transport: { tap }, network: { clock: { now: () => state.now } } };
  const { operations } = bindTrace({ engine, notify: (_, message) => state.heard.push(message) });
  return { state, trace: (address, duration) => operations['pcegate-trace:trace-session']({ address, duration }) };
}

test('a trace lasts for the longest lease, and then lets go of the session', () => {
  const { state, trace } = rig();
  trace('192.0.2.1', 30);
  trace('192.0.2.1', 1);
  for (state.now of [29_999, 30_000]) state.taps.get('192.0.2.1')('sent', Uint8Array.of(0x20, 2, 0, 4));
  expect(state.heard).toEqual([{ address: '192.0.2.1', direction: 'sent', bytes: 'IAIABA==' }]);
  expect(state.taps.size).toBe(0);
});

test('a seventeenth session is refused until a lease ends', () => {
  const { state, trace } = rig();
  for (let i = 1; i <= 16; i++) trace(`192.0.2.${i}`, i);
  expect(() => trace('192.0.2.17', 30)).toThrow('the limit of 16 traced sessions');
  state.now = 1000;
  trace('192.0.2.17', 30);
  expect([state.taps.has('192.0.2.1'), state.taps.has('192.0.2.17')]).toEqual([false, true]);
});
