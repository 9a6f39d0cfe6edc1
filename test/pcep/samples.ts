import { ciscoBinding, ciscoColor, encodeLabel } from '../../src/pcep/index.js';
import {
  CLOSE,
  EMPTY_ERO,
  END_POINTS,
  endpoints,
  hex,
  LSP_1,
  lsp1,
  message,
  OPEN,
  PCERR,
  PCINITIATE,
  PCNTF,
  PCREP,
  PCREQ,
  PCRPT,
  PCUPD,
  RP_1,
  rp1,
  SRP_1,
} from './bytes.js';

// Every message here was worked out from the figures of the RFC in its name.

const V6_1 = '20010db8 00000000 00000000 00000001';
const V6_7 = '20010db8 00000000 00000000 00000007';
const [A, B, A6, B6] = ['192.0.2.1', '192.0.2.7', '2001:db8::1', '2001:db8::7'];
const timers = { keepalive: 30, deadTimer: 120, sessionId: 9 };
const noHops = { hops: [] };

const open = (object, fields) => [message(OPEN, object), { kind: 'open', open: { ...timers, ...fields } }];
const report = (objects, fields) => [
  message(PCRPT, ...objects),
  { kind: 'report', reports: [{ lsp: lsp1, ...fields }] },
];
const lspTlvs = (object, fields) => report([object, EMPTY_ERO], { lsp: { ...lsp1, ...fields }, ero: noHops });
const ero = (object, ...hops) => report([LSP_1, object], { ero: { hops } });
const association = (object, fields) => report([LSP_1, object, EMPTY_ERO], { associations: [fields], ero: noHops });
const request = (objects, attributes) => [
  message(PCREQ, RP_1, END_POINTS, ...objects),
  { kind: 'request', requests: [{ rp: rp1, endpoints, attributes }] },
];
const traffic = (object, forward, reverse) => request([object], { generalizedBandwidth: { forward, reverse } });
const initiate = (objects, fields) => [
  message(PCINITIATE, SRP_1, LSP_1, ...objects),
  { kind: 'initiate', requests: [{ srp: { id: 1 }, lsp: lsp1, ...fields }] },
];
const nativeIp = (object, instruction) =>
  initiate(['2c200014 00000005 00000000 00110001 41000000', object], {
    ccis: [{ kind: 'native-ip', id: 5, name: 'A', instruction }],
  });

const vc4 = {
  kind: 'sonet-sdh',
  signalType: 6,
  contiguousConcatenation: 0,
  contiguousComponents: 0,
  virtualComponents: 0,
  multiplier: 1,
  transparency: 0,
  profile: 0,
};

/** By name: the bytes, and what they mean. */
export const SAMPLES = {
  'RFC 5440 Keepalive': [hex('20020004'), { kind: 'keepalive' }],
  'RFC 8253 StartTLS': [hex('200d0004'), { kind: 'start-tls' }],
  'RFC 5440 Close': [message(CLOSE, '0f100008 00000002'), { kind: 'close', close: { reason: 2 } }],
  'RFC 5440 Open': open('01100008 201e7809', {}),
  'RFC 8232 and 9753 Open': open('01100024 201e7809 00100004 0000483f 00170008 00000001 00000002 00180003 70636300', {
    stateful: {
      update: true,
      includeDbVersion: true,
      instantiation: true,
      triggeredResync: true,
      deltaSync: true,
      triggeredInitialSync: true,
      color: true,
      relax: true,
    },
    dbVersion: 0x1_0000_0002n,
    speakerEntityId: 'pcc',
  }),
  'RFC 8408 types without sub-TLVs, whose padding is not counted': open(
    '01100014 201e7809 00220005 00000001 00000000',
    { pathSetup: { types: [0] } },
  ),
  'RFC 8664 and 9050 capabilities': open(
    '01100024 201e7809 00220018 00000002 01020000 001a0004 0000020a 00010004 00000001',
    {
      pathSetup: { types: [1, 2], sr: { maxSidDepth: 10, resolvesNai: true }, pcecc: { labels: true } },
    },
  ),
  'RFC 5541, 8697, 9504 and 9862 capabilities': open(
    '01100028 201e7809 002d0004 00000005 00470004 00000012 00040002 00010000 00230004 00010006',
    {
      gmpls: { report: true, instantiation: true },
      srPolicy: { explicitNull: true, stateless: true },
      objectiveFunctions: [1],
      associationTypes: [1, 6],
    },
  ),
  'RFC 8697 range': open('01100014 201e7809 001d0008 00000002 00640032', {
    associationRanges: [{ type: 2, start: 100, count: 50 }],
  }),
  'RFC 5440 PCErr that proposes other timers': [
    message(PCERR, '0d100008 00000104', '01100008 201e7809'),
    { kind: 'error', errors: [{ codes: [{ type: 1, value: 4 }] }], open: timers },
  ],
  'RFC 8231 PCErr for a request and for an update': [
    message(PCERR, '0210000c 00000000 00000001', '0d100010 00000700 00030004 00000002', SRP_1, '0d100008 00001301'),
    {
      kind: 'error',
      errors: [
        { rps: [{ id: 1 }], codes: [{ type: 7, value: 0, missingRequests: [2] }] },
        { srps: [{ id: 1 }], codes: [{ type: 19, value: 1 }] },
      ],
    },
  ],
  'RFC 5440 overload': [
    message(PCNTF, '0c100010 00000201 00020004 0000003c'),
    { kind: 'notification', notifications: [{ codes: [{ type: 2, value: 1, overloadSeconds: 60 }] }] },
  ],
  'RFC 5440 synchronised request over IPv6': [
    message(
      PCREQ,
      '0b100010 00000005 00000001 00000002',
      '15100008 00060000',
      '02120014 000180bb 00000001 001c0004 00000001',
      `04220024 ${V6_1} ${V6_7}`,
      '0810000c 0108c000 02072001',
      '05200008 447a0000',
    ),
    {
      kind: 'request',
      sets: [
        {
          svec: { requestIds: [1, 2], linkDiverse: true, srlgDiverse: true },
          attributes: { objectiveFunctions: [{ code: 6 }] },
        },
      ],
      requests: [
        {
          rp: {
            ...rp1,
            priority: 3,
            reoptimization: true,
            bidirectional: true,
            loose: true,
            supplyObjectiveFunction: true,
            granularity: 'label',
            pathSetupType: 1,
          },
          endpoints: { source: A6, destination: B6, mandatory: true },
          rro: { hops: [{ kind: 'address', address: B, flags: 1 }] },
          attributes: { existingBandwidth: { bytesPerSecond: 1000 } },
        },
      ],
    },
  ],
  'RFC 5440 constraints': request(
    [
      '09100014 00000001 00000002 00000004 07030100',
      '05120008 4e9502f9',
      '0610000c 00000302 41200000',
      '0e10000c 00000004 447a0000',
    ],
    {
      lspa: {
        excludeAny: 1,
        includeAny: 2,
        includeAll: 4,
        setupPriority: 7,
        holdingPriority: 3,
        localProtection: true,
      },
      bandwidth: { bytesPerSecond: 1.25e9, mandatory: true },
      metrics: [{ type: 2, value: 10, bound: true, computed: true }],
      loadBalancing: { maxLsps: 4, minBytesPerSecond: 1000 },
    },
  ),
  'RFC 5521, 7896 and 8779 IRO': request(['0a100020 8108c000 02012000 0a080002 24000005 210c0000 0108c000 02072001'], {
    iro: {
      hops: [
        { kind: 'address', address: A, loose: true },
        { kind: 'label', label: hex('24000005') },
        { kind: 'exclude', exclusions: [{ kind: 'address', address: B, attribute: 1 }] },
      ],
    },
  }),
  'RFC 5521, 8779 and 9504 XRO': request(
    [
      '11100038 00000001 8108c000 02001802 040c0001 c0000201 00000009 0a088002 24000005 2004fde9 2208000004d20002 8b080000 6f6c6400',
    ],
    {
      xro: {
        fail: true,
        exclusions: [
          { kind: 'address', address: '192.0.2.0', prefixLength: 24, attribute: 2, desired: true },
          { kind: 'unnumbered', routerId: A, interfaceId: 9, attribute: 1 },
          { kind: 'label', label: hex('24000005'), upstream: true },
          { kind: 'as', asNumber: 65001 },
          { kind: 'srlg', srlg: 1234 },
          { kind: 'lsp', name: 'old', desired: true },
        ],
      },
    },
  ),
  'RFC 5440 replies with and without a path': [
    message(
      PCREP,
      RP_1,
      '03100010 00800000 00010004 00104002',
      '05110008 447a0000',
      '0212000c 00000000 00000002',
      '0710000c 0108c000 02072000',
      '0610000c 00000001 41a00000',
      EMPTY_ERO,
    ),
    {
      kind: 'reply',
      replies: [
        {
          rp: rp1,
          noPath: {
            unsatisfiedConstraints: true,
            reasons: { unknownDestination: true, noResource: true, disjointPathNotFound: true },
          },
          attributes: { bandwidth: { bytesPerSecond: 1000, ignored: true } },
        },
        {
          rp: { id: 2, mandatory: true },
          paths: [
            { ero: { hops: [{ kind: 'address', address: B }] }, attributes: { metrics: [{ type: 1, value: 20 }] } },
            { ero: noHops },
          ],
        },
      ],
    },
  ],
  'RFC 8231 report over IPv6': lspTlvs(
    `20100058 fffff8af 00130034 ${V6_1} 00020003 ${V6_1} ${V6_7} 00110004 676f6c64 00140004 00000008 00150004 00040601`,
    {
      plspId: 0xfffff,
      operational: 2,
      delegate: true,
      sync: true,
      remove: true,
      administrative: true,
      create: true,
      pceAllocation: true,
      identifiers: { sender: A6, lspId: 2, tunnelId: 3, extendedTunnelId: A6, endpoint: B6 },
      name: 'gold',
      errorCode: 8,
      rsvpError: hex('00040601'),
    },
  ),
  'RFC 8231 actual and intended attributes': report(
    [
      LSP_1,
      EMPTY_ERO,
      '05100008 447a0000',
      '08100018 040c0200 c0000201 00000009 03080101 00000010',
      '05100008 44fa0000',
    ],
    {
      ero: noHops,
      actual: { bandwidth: { bytesPerSecond: 1000 } },
      rro: {
        hops: [
          { kind: 'unnumbered', routerId: A, interfaceId: 9, flags: 2 },
          { kind: 'label', labelType: 1, global: true, label: hex('00000010') },
        ],
      },
      attributes: { bandwidth: { bytesPerSecond: 2000 } },
    },
  ),
  'RFC 3209 and 3477 hops': ero(
    `07100028 8214 ${V6_7} 4000 040c0000 c0000201 00000009 2004fde9`,
    { kind: 'address', address: B6, prefixLength: 64, loose: true },
    { kind: 'unnumbered', routerId: A, interfaceId: 9 },
    { kind: 'as', asNumber: 65001 },
  ),
  'RFC 8741 request for control': [
    message(PCUPD, '2110000c 00000002 00000001', LSP_1, EMPTY_ERO),
    { kind: 'update', updates: [{ srp: { id: 1, controlRequest: true }, lsp: lsp1, ero: noHops }] },
  ],
  'RFC 8281 removal': [
    message(PCINITIATE, '2110000c 00000001 00000001', LSP_1),
    { kind: 'initiate', requests: [{ srp: { id: 1, remove: true }, lsp: lsp1 }] },
  ],
  'RFC 8281 reclaiming a delegation': initiate([], {}),
  'RFC 9050 labels, with each kind of address': initiate(
    [
      '2c100018 00000001 00000001 fffff000 00270004 c0000207',
      `2c100024 00000002 00000003 00010000 00280010 ${V6_7}`,
      '2c10001c 00000003 00000000 00011000 00290008 c0000201 00000009',
    ],
    {
      ccis: [
        { kind: 'label', id: 1, label: 1048575, out: true, nextHop: { address: B } },
        { kind: 'label', id: 2, label: 16, out: true, pccAllocation: true, nextHop: { address: B6 } },
        { kind: 'label', id: 3, label: 17, nextHop: { address: A, interfaceId: 9 } },
      ],
    },
  ),
  'RFC 9757 BPI': nativeIp('2e100014 0000fde9 02030101 c0000201 c0000207', {
    kind: 'bpi',
    peerAs: 65001,
    ettl: 2,
    status: 3,
    errorCode: 1,
    tunnel: true,
    local: A,
    peer: B,
  }),
  'RFC 9757 EPR over IPv6': nativeIp(`2f200028 fffe0000 ${V6_7} ${V6_1}`, {
    kind: 'epr',
    priority: 65534,
    peer: B6,
    nextHop: A6,
  }),
  'RFC 9757 PPA over IPv6': nativeIp(`3020002c ${V6_7} 01000000 20010db8 00010000 00000000 00000000 30000000`, {
    kind: 'ppa',
    peer: B6,
    prefixes: ['2001:db8:1::/48'],
  }),
  'RFC 8664 labels': ero(
    '07100028 24080009 03e8a000 a40c1003 03e8b1ff c0000207 24103001 05dc1000 c0000201 c0000207',
    { kind: 'segment', label: 16010 },
    { kind: 'segment', label: 16011, stackFields: 0x1ff, nai: { kind: 'node', address: B }, loose: true },
    { kind: 'segment', label: 24001, nai: { kind: 'adjacency', local: A, remote: B } },
  ),
  'RFC 8664 an index': ero(`0710001c 24182000 00000007 ${V6_7}`, {
    kind: 'segment',
    index: 7,
    nai: { kind: 'node', address: B6 },
  }),
  'RFC 8664 NAIs alone': ero(
    `07100068 24244004 ${V6_1} ${V6_7} 24145004 c0000201 00000001 c0000207 00000002 242c6004 ${V6_1} 00000003 ${V6_7} 00000004`,
    { kind: 'segment', nai: { kind: 'adjacency', local: A6, remote: B6 } },
    { kind: 'segment', nai: { kind: 'unnumbered', local: A, localInterfaceId: 1, remote: B, remoteInterfaceId: 2 } },
    { kind: 'segment', nai: { kind: 'unnumbered', local: A6, localInterfaceId: 3, remote: B6, remoteInterfaceId: 4 } },
  ),
  'RFC 9604 bindings': lspTlvs(
    `20100060 00001000 00370007 00000000 00457000 00370008 01800000 004581ff 00370004 00000000 00370014 02000000 ${V6_1} 0037001c 03000000 ${V6_7} 0000000e 20101000`,
    {
      bindings: [
        { type: 0, label: 1111 },
        { type: 1, remove: true, label: 1112, stackFields: 0x1ff },
        { type: 0 },
        { type: 2, sid: A6 },
        { type: 3, sid: B6, data: hex('0000000e 20101000') },
      ],
    },
  ),
  'RFC 9357, 9862 and 9863 TLVs of an LSP': lspTlvs(
    '20100030 00001000 00400004 a0000000 00430004 00000064 00440004 80000000 00450004 04000000 00460004 00010000',
    {
      extendedFlags: { gmpls: true, granularity: 'link' },
      color: 100,
      computationPriority: 128,
      explicitNullPolicy: 4,
      invalidation: { dropEnabled: true },
    },
  ),
  "Cisco's binding label": lspTlvs('20100014 00001000 ffe10006 00000045 70000000', {
    unknownTlvs: [ciscoBinding(1111)],
  }),
  "Cisco's color": initiate([EMPTY_ERO, '22100010 00000009 00010004 00000064'], {
    ero: noHops,
    vendorInformation: [ciscoColor(100)],
  }),
  'RFC 8745 protection': association(
    '28100028 00000001 00010007 c0000201 001e0004 0000fde9 001f0004 01020304 00260004 20000001',
    {
      type: 1,
      id: 7,
      source: A,
      remove: true,
      globalSource: 65001,
      extendedId: hex('01020304'),
      protection: { type: 8, protecting: true },
    },
  ),
  'RFC 8800 disjointness': association(`2820002c 00000000 00020007 ${V6_1} 002e0004 00000016 002f0004 00000009`, {
    type: 2,
    id: 7,
    source: A6,
    disjointness: { node: true, srlg: true, strict: true },
    disjointnessStatus: { link: true, shortestPath: true },
  }),
  'RFC 9862 SR policy': association(
    '28100054 00000000 00060001 c0000201 001f0008 00000064 c0000207 00380001 50000000 0039001c 0a000000 0000fde9 00000000 00000000 00000000 c0000201 00000005 003a0001 43000000 003b0004 000000c8',
    {
      type: 6,
      id: 1,
      source: A,
      policy: { color: 100, endpoint: B },
      policyName: 'P',
      candidatePath: { protocolOrigin: 10, originatorAs: 65001, originator: A, discriminator: 5 },
      candidatePathName: 'C',
      preference: 200,
    },
  ),
  'RFC 8779 endpoints with labels of two words': initiate(
    [
      `04500048 00000000 00290008 c0000201 00000009 002a0004 08980000 002b0014 02014002 6a00fff8 00040000 6a000008 00040000 00280010 ${V6_7}`,
      EMPTY_ERO,
    ],
    {
      ero: noHops,
      endpoints: {
        source: A,
        destination: B6,
        generalized: {
          source: {
            interfaceId: 9,
            restrictions: [
              {
                labelRequest: { encoding: 8, switchingType: 152, gpid: 0 },
                labelSets: [
                  {
                    action: 2,
                    labelType: 2,
                    loose: true,
                    upstream: true,
                    labels: [-8, 8].map((n) => encodeLabel({ kind: 'flexi-grid', n, m: 4 })),
                  },
                ],
              },
            ],
          },
          destination: {},
        },
      },
    },
  ),
  'RFC 8779 protection attribute': request(
    ['09100020 00000000 00000000 00000000 07070000 002c0008 50100002 40040000'],
    {
      lspa: {
        excludeAny: 0,
        includeAny: 0,
        includeAll: 0,
        setupPriority: 7,
        holdingPriority: 7,
        protection: {
          protecting: true,
          operational: true,
          lspFlags: 0x10,
          linkFlags: 2,
          required: true,
          segmentFlags: 4,
        },
      },
    },
  ),
  'RFC 8779 load balancing': request(['0e20001c 00100000 04050000 06000000 00000001 00000000 00000000'], {
    generalizedLoadBalancing: { maxLsps: 5, forward: vc4 },
  }),
  'RFC 4606 VC-4-16c forward and VC-4-7v back': traffic(
    '0530002c 00100010 04000000 06010010 00000001 00000000 00000000 06000000 00070001 00000000 00000000',
    { ...vc4, contiguousConcatenation: 1, contiguousComponents: 16 },
    { ...vc4, virtualComponents: 7 },
  ),
  'RFC 4328 ODU2 in four slots': traffic('05300018 000c0000 05000000 02000004 00000001 00000000', {
    kind: 'g709',
    signalType: 2,
    multiplexedComponents: 4,
    virtualComponents: 0,
    multiplier: 1,
  }),
  'RFC 7139 ODUflex of 2.5 Gb/s': traffic('05300018 000c0000 07000000 14000000 00000001 4d9502f9', {
    kind: 'otn-tdm',
    signalType: 20,
    virtualComponents: 0,
    multiplier: 1,
    bytesPerSecond: 312.5e6,
  }),
  'RFC 6003 Ethernet': traffic(
    '05300028 001c0000 06000000 000205dc 00020018 02010000 4cee6b28 447a0000 44fa0000 00000000',
    {
      kind: 'ethernet',
      switchingGranularity: 2,
      mtu: 1500,
      profiles: [
        { colorAware: true, index: 1, committedRate: 125e6, committedBurst: 1000, excessRate: 2000, excessBurst: 0 },
      ],
    },
  ),
  'RFC 7792 slot of 50 GHz': traffic('05300010 00040000 08000000 00040000', { kind: 'flexi-grid', m: 4 }),
  'RFC 8282 layers': request(
    ['24100008 00000005', '2510000c 08960001 05640000', '26100008 33020000', '27100008 96080000'],
    {
      interLayer: { interLayer: true, triggeredSignaling: true },
      switchLayer: {
        layers: [
          { encoding: 8, switchingType: 150, include: true },
          { encoding: 5, switchingType: 100, include: false },
        ],
      },
      requestedAdaptation: { switchingType: 51, encoding: 2 },
      serverIndication: { switchingType: 150, encoding: 8 },
    },
  ),
  'an unknown TLV, subobject and object': report(
    ['20100010 00001000 fff00003 01020300', '07100008 fe04abcd', '05530008 00000001'],
    {
      lsp: { ...lsp1, unknownTlvs: [{ type: 0xfff0, value: hex('010203') }] },
      ero: { hops: [{ kind: 'unknown', type: 126, body: hex('abcd'), loose: true }] },
      otherObjects: [{ objectClass: 5, objectType: 5, body: hex('00000001'), mandatory: true, ignored: true }],
    },
  ),
  'an unknown message': [message(99, '01020304'), { kind: 'unknown', type: 99, body: hex('01020304') }],
};
