// A mix of SR, RSVP-TE and PCECC reports, one to a message. This row calls the library.
import assert from 'node:assert/strict';
import { decodeMessage, encodeMessage, OPERATIONAL, PATH_SETUP_TYPE } from 'pcegate/pcep';
import { readMinimal, writeMinimal } from '../peers/minimal-codec.js';
import { medians, perSecond, timed } from '../support/figures.js';
import { addressOf, range, srReport } from '../support/sr-routers.js';

const ROUTERS = 1000;

function rsvpReport(router) {
  const { lsp, ero, attributes } = srReport(ROUTERS, router, router + 1);
  const route = { hops: ero.hops.map(({ nai }) => ({ kind: 'address', address: nai.address })) };
  return { lsp, ero: route, rro: route, attributes: { ...attributes, bandwidth: { bytesPerSecond: 1250 * router } } };
}

function pceccReport(router) {
  const { identifiers } = srReport(ROUTERS, router, router + 1).lsp;
  return {
    srp: { id: router + 1, pathSetupType: PATH_SETUP_TYPE.pcecc },
    lsp: { plspId: router + 1, operational: OPERATIONAL.up, delegate: true, identifiers },
    ccis: [
      { kind: 'label', id: 2 * router + 1, label: 100_000 + router },
      {
        kind: 'label',
        id: 2 * router + 2,
        label: 200_000 + router,
        out: true,
        nextHop: { address: addressOf(router) },
      },
    ],
  };
}

export default async function codec({ scaled, runs }) {
  const reports = range(ROUTERS).flatMap((router) => [
    srReport(ROUTERS, router, router + 1),
    rsvpReport(router),
    pceccReport(router),
  ]);
  // Through JSON, so that objects of one form share a hidden class, as literals do and the results of a spread do not.
  const messages = JSON.parse(JSON.stringify(reports.map((report) => ({ kind: 'report', reports: [report] }))));
  const encoded = messages.map((message) => Buffer.from(encodeMessage(message)));
  for (const [index, bytes] of encoded.entries()) {
    assert.deepEqual(readMinimal(bytes), decodeMessage(bytes));
    assert.deepEqual(writeMinimal(messages[index]), bytes);
  }

  const passes = scaled(30);
  const rateOf = (inputs, convert) => async () => {
    const outputs = [];
    const ms = await timed(() => {
      // A few results are kept, so that the compiler cannot skip making them.
      for (let pass = 0; pass < passes; pass++) inputs.forEach((input, i) => (outputs[i % 16] = convert(input)));
    });
    assert(outputs.every(Boolean));
    return { rate: perSecond(passes * inputs.length, ms) };
  };
  const line = async (what, inputs, ours, minimal) => {
    const [{ rate: value }, { rate: baseline }] = await medians(
      5 * runs,
      rateOf(inputs, ours),
      rateOf(inputs, minimal),
    );
    return { what, unit: 'reports/s', value, baseline, beside: 'a minimal loop', atLeast: 0.5 };
  };
  return [
    await line('decode', encoded, decodeMessage, readMinimal),
    await line('encode', messages, encodeMessage, writeMinimal),
  ];
}
