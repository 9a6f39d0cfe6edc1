/** An IPv4 packet of TCP from 192.0.2.1:50000 to 192.0.2.7. */
export function tcpPacket(sequence, payload, { syn = false, port = 4189 } = {}) {
  const header = Buffer.from(
    '450000000000400040060000c0000201c0000207c35000000000000000000000' + '5010ffff00000000',
    'hex',
  );
  const packet = Buffer.concat([header, Buffer.from(payload)]);
  packet.writeUInt16BE(packet.length, 2);
  packet.writeUInt16BE(port, 22);
  packet.writeUInt32BE(sequence, 24);
  if (syn) packet[33] = 0x02;
  return packet;
}

/** A little-endian pcap file with one packet each second, of raw IP by default. */
export function pcap(packets, linkType = 101) {
  const words = (...values) =>
    Buffer.concat(values.map((value) => Buffer.of(value, value >> 8, value >> 16, value >> 24)));
  const records = packets.flatMap((packet, i) => [words(i, 0, packet.length, packet.length), packet]);
  return Buffer.concat([words(0xa1b2c3d4, 0x00040002, 0, 0, 65535, linkType), ...records]);
}
