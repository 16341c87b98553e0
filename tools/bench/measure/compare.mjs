import { median, percentile } from './statistics.mjs';
import { Subject } from './subject.mjs';

/**
 * Runs the setups side by side. They take short turns, forwards and then backwards, so that whatever else the
 * machine does falls on all alike. Gives each setup with its medians over the rounds.
 */
export async function compare(setups, { warmUp, rounds, calls }, prepare = () => undefined) {
  const subjects = [];
  for (const setup of setups) {
    const subject = await Subject.start(setup);
    await prepare(subject);
    await subject.call(warmUp);
    subjects.push(subject);
  }

  const turns = new Map(subjects.map((subject) => [subject, []]));
  for (let round = 0; round < rounds; round++) {
    for (const subject of round % 2 ? subjects.toReversed() : subjects) {
      turns.get(subject).push(await subject.measure(calls));
    }
  }
  await Promise.all(subjects.map((subject) => subject.stop()));

  return [...turns].map(([{ setup }, measured]) => ({
    ...setup,
    cpuMicros: median(measured.map(({ cpuMicros }) => cpuMicros)),
    rate: median(measured.map(({ rate }) => rate)),
    p99Ms: percentile(
      measured.flatMap(({ latencies }) => latencies),
      0.99,
    ),
    rssBytes: measured.at(-1).rssBytes,
  }));
}
