import { SocketAddress } from 'node:net';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addressBytes, isUnicast, parseAddress, readAddress, socketAddress } from '../../src/net/address.js';
import { formatEndpoint, parseEndpoint } from '../../src/net/endpoint.js';
import { parsePrefix, prefixContains } from '../../src/net/prefix.js';
import { fuzzing } from '../support/fuzz.js';

test.each([
  ['2001:DB8:0::1', '2001:db8::1'],
  ['2001:db8:0:1:1:1:1:1', '2001:db8:0:1:1:1:1:1'],
  ['2001:0:0:1:0:0:0:1', '2001:0:0:1::1'],
  ['2001:db8:0:0:1:0:0:1', '2001:db8::1:0:0:1'],
  ['::FFFF:c000:201', '::ffff:192.0.2.1'],
  ['0::0', '::'],
  ['192.0.2.01', undefined],
  ['fe80::1%eth0', undefined],
])('the canonical form of %s is %s', (text, canonical) => {
  expect(parseAddress(text)).toBe(canonical);
});

test('IPv6 text agrees with the system, and survives a trip through bytes', () => {
  const groups = fc.array(fc.constantFrom('0', '0', '1', 'ABC', 'ffff'), { minLength: 7, maxLength: 7 });
  const property = fc.property(groups, (rest) => {
    const text = ['2001', ...rest].join(':');
    const expected = new SocketAddress({ address: text, family: 'ipv6' }).address;
    expect(parseAddress(text)).toBe(expected);
    expect(readAddress(addressBytes(expected), 0, 6)).toBe(expected);
  });
  fc.assert(property, fuzzing(1, 500));
});

test('an IPv4 peer of a dual-stack listener is its IPv4 address', () => {
  expect(socketAddress('::ffff:127.0.0.9')).toBe('127.0.0.9');
});

test('multicast, broadcast and unspecified addresses are not unicast', () => {
  const addresses = ['224.0.0.1', '255.255.255.255', '0.0.0.0', '::', 'ff02::1', '192.0.2.1', '2001:db8::1'];
  expect(addresses.filter(isUnicast)).toEqual(['192.0.2.1', '2001:db8::1']);
});

test('a prefix loses its host bits and holds only addresses of its family', () => {
  expect(parsePrefix('192.0.2.77/26')).toBe('192.0.2.64/26');
  expect(parsePrefix('192.0.2.0/33')).toBeUndefined();
  expect(prefixContains('192.0.2.64/26', '192.0.2.127')).toBe(true);
  expect(prefixContains('192.0.2.64/26', '192.0.2.128')).toBe(false);
  expect(prefixContains('::/0', '192.0.2.1')).toBe(false);
});

test('an endpoint needs brackets around IPv6 and a port in range', () => {
  expect(formatEndpoint(parseEndpoint('[0::1]:4189'))).toBe('[::1]:4189');
  expect(['::1:4189', 'localhost:65536', 'localhost'].map(parseEndpoint)).toEqual([undefined, undefined, undefined]);
});
