// The other end of `startPeer`.
const peer = import(`../peers/${process.argv[2]}.js`);

process.on('disconnect', () => process.exit());
process.on('message', async ({ method, args }) => {
  try {
    process.send({ result: await (await peer)[method](...args) });
  } catch (error) {
    process.send({ error });
  }
});
