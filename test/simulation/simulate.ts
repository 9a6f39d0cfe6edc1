import { expect } from 'vitest';
import { EVENTS } from './events.js';
import { expectConverged, expectEmpty, expectNoOverbooking, watch } from './invariants.js';
import { World } from './world.js';

const EVENT_COUNT = 50;
/** Mostly short, so that one event lands in the middle of what the last one started. */
const PAUSES = [0, 1, 2, 3, 5, 8, 12, 20, 100, 1200, 2500, 10_000];
/** Time for every reconnection, retry and hold time, several times over. */
const CALM = 200_000;

/** Runs the real engine and the real PCC procedures through one seed's events. Throws with the seed and the story. */
export async function simulate(seed) {
  const world = await World.create(seed);
  const { net } = world;
  const broken = watch(world);
  const deck = Object.entries(EVENTS).flatMap(([name, { weight, harsh }]) =>
    harsh && world.gentle ? [] : Array(weight).fill(name),
  );
  try {
    for (let count = 0; count < EVENT_COUNT && broken.length === 0; count++) {
      const name = world.pick(deck);
      const [words = '', pause] = [await EVENTS[name].run(world), world.pick(PAUSES)];
      world.story.push(`${count + 1}. ${name} ${words}, then ${pause} ms`);
      await net.settle(pause);
      world.noteWorking();
    }
    for (const cure of world.cures) await cure();
    await net.settle(CALM);
    expect(broken).toEqual([]);
    expectConverged(world);
    expectNoOverbooking(world);

    for (const path of world.intents.keys()) world.forgive(path);
    await net.write(...Array.from(world.intents.keys(), (path) => net.edit('remove', path)));
    for (const [name, head] of world.routersOwn) await net.finish(net.lab.router(head).removeLsp(name));
    await net.settle();
    expect(broken).toEqual([]);
    expectEmpty(world);
  } catch (error) {
    error.message = `seed ${seed}: ${error.message}\nRun it again with PCEGATE_SEEDS=${seed}-${seed}.\n${world.story.join('\n')}`;
    throw error;
  }
}
