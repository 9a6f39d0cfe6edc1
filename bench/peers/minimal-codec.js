// Reads and writes exactly the reports of the codec row, to the same values and bytes as the codec, and checks nothing.
// Offsets are those of the figures in RFC 5440, 8231, 8664 and 9050.
const CLASS = { bandwidth: 5, metric: 6, ero: 7, rro: 8, lsp: 32, srp: 33, cci: 44 };
const TLV = { name: 17, identifiers: 18, pathSetupType: 28, nextHop: 39 };
const SUBOBJECT = { address: 1, segment: 36 };
const REPORT_HEADER = 0x200a;
const FIRST_TYPE = 0x10;
const NODE_LABEL = 0x1001;
const [DELEGATE, ADMINISTRATIVE] = [0x1, 0x8];

const u16 = (b, at) => (b[at] << 8) | b[at + 1];
const u32 = (b, at) => ((b[at] << 24) | (b[at + 1] << 16) | (b[at + 2] << 8) | b[at + 3]) >>> 0;
const OCTETS = Array.from({ length: 256 }, (_, octet) => String(octet));
const DOTTED = OCTETS.map((octet) => `${octet}.`);
const address = (b, at) => DOTTED[b[at]] + DOTTED[b[at + 1]] + DOTTED[b[at + 2]] + OCTETS[b[at + 3]];
const padded = (length) => (length + 3) & ~3;

export function readMinimal(b) {
  const report = {};
  for (let start = 4, end; start < b.length; start = end) {
    end = start + u16(b, start + 2);
    const at = start + 4;
    switch (b[start]) {
      case CLASS.srp:
        report.srp = { id: u32(b, at + 4), pathSetupType: b[at + 15] };
        break;
      case CLASS.lsp:
        report.lsp = readLsp(b, at, end);
        break;
      case CLASS.ero:
        report.ero = readRoute(b, at, end);
        break;
      case CLASS.rro:
        report.rro = readRoute(b, at, end);
        break;
      case CLASS.bandwidth:
        (report.attributes ??= {}).bandwidth = { bytesPerSecond: b.readFloatBE(at) };
        break;
      case CLASS.metric:
        (report.attributes ??= {}).metrics = [{ type: b[at + 3], value: b.readFloatBE(at + 4) }];
        break;
      case CLASS.cci: {
        const cci = { kind: 'label', id: u32(b, at), label: u32(b, at + 8) >>> 12 };
        if (b[at + 7]) cci.out = true;
        if (at + 12 < end) cci.nextHop = { address: address(b, at + 16) };
        (report.ccis ??= []).push(cci);
      }
    }
  }
  return { kind: 'report', reports: [report] };
}

function readLsp(b, start, end) {
  const word = u32(b, start);
  const lsp = { plspId: word >>> 12, operational: (word >> 4) & 7 };
  if (word & DELEGATE) lsp.delegate = true;
  if (word & ADMINISTRATIVE) lsp.administrative = true;
  for (let at = start + 8; at < end; at += 4 + padded(u16(b, at - 2))) {
    if (u16(b, at - 4) === TLV.name) lsp.name = b.toString('utf8', at, at + u16(b, at - 2));
    else {
      lsp.identifiers = {
        sender: address(b, at),
        lspId: u16(b, at + 4),
        tunnelId: u16(b, at + 6),
        extendedTunnelId: address(b, at + 8),
        endpoint: address(b, at + 12),
      };
    }
  }
  return lsp;
}

function readRoute(b, start, end) {
  const hops = [];
  for (let at = start; at < end; at += b[at + 1]) {
    if (b[at] === SUBOBJECT.address) hops.push({ kind: 'address', address: address(b, at + 2) });
    else
      hops.push({ kind: 'segment', label: u32(b, at + 4) >>> 12, nai: { kind: 'node', address: address(b, at + 8) } });
  }
  return { hops };
}

const out = Buffer.alloc(1024);
const view = new DataView(out.buffer, out.byteOffset);
let at = 0;

const put16 = (value) => view.setUint16((at += 2) - 2, value);
const put32 = (value) => view.setUint32((at += 4) - 4, value);
const putFloat = (value) => view.setFloat32((at += 4) - 4, value);
const putTlvHeader = (type, length) => put32((type << 16) | length);

function putAddress(text) {
  let byte = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0) out[at++] = byte;
    byte = digit < 0 ? 0 : byte * 10 + digit;
  }
  out[at++] = byte;
}

function putObject(objectClass, write, value) {
  if (!value) return;
  const start = at;
  put32((objectClass << 24) | (FIRST_TYPE << 16));
  write(value);
  view.setUint16(start + 2, at - start);
}

export function writeMinimal({ reports: [{ srp, lsp, ero, rro, attributes, ccis = [] }] }) {
  at = 4;
  putObject(CLASS.srp, putSrp, srp);
  putObject(CLASS.lsp, putLsp, lsp);
  putObject(CLASS.ero, putRoute, ero);
  putObject(CLASS.rro, putRoute, rro);
  putObject(CLASS.bandwidth, putBandwidth, attributes?.bandwidth);
  putObject(CLASS.metric, putMetric, attributes?.metrics[0]);
  for (const cci of ccis) putObject(CLASS.cci, putCci, cci);
  view.setUint32(0, (REPORT_HEADER << 16) | at);
  const bytes = Buffer.allocUnsafe(at);
  out.copy(bytes, 0, 0, at);
  return bytes;
}

function putSrp({ id, pathSetupType }) {
  put32(0);
  put32(id);
  putTlvHeader(TLV.pathSetupType, 4);
  put32(pathSetupType);
}

function putLsp({ plspId, operational, delegate, administrative, identifiers, name }) {
  put32((plspId << 12) | (operational << 4) | (delegate ? DELEGATE : 0) | (administrative ? ADMINISTRATIVE : 0));
  putTlvHeader(TLV.identifiers, 16);
  putAddress(identifiers.sender);
  put16(identifiers.lspId);
  put16(identifiers.tunnelId);
  putAddress(identifiers.extendedTunnelId);
  putAddress(identifiers.endpoint);
  if (name === undefined) return;
  putTlvHeader(TLV.name, name.length);
  for (let i = 0; i < name.length; i++) out[at++] = name.charCodeAt(i);
  while (at % 4) out[at++] = 0;
}

function putRoute({ hops }) {
  for (const hop of hops) {
    if (hop.kind === 'address') {
      put16((SUBOBJECT.address << 8) | 8);
      putAddress(hop.address);
      put16(32 << 8);
    } else {
      put32((SUBOBJECT.segment << 24) | (12 << 16) | NODE_LABEL);
      put32(hop.label << 12);
      putAddress(hop.nai.address);
    }
  }
}

function putBandwidth({ bytesPerSecond }) {
  putFloat(bytesPerSecond);
}

function putMetric({ type, value }) {
  put32(type);
  putFloat(value);
}

function putCci({ id, label, out: isOut, nextHop }) {
  put32(id);
  put32(isOut ? 1 : 0);
  put32(label << 12);
  if (!nextHop) return;
  putTlvHeader(TLV.nextHop, 4);
  putAddress(nextHop.address);
}
