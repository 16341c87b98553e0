import { LEGACY, MODERN } from '../measure/callers.mjs';
import { Subject } from '../measure/subject.mjs';
import { change, megabytes, printTable, verdict } from '../print-table.mjs';

const CALLS_PER_GREETING = 1000;

const KINDS = [
  { label: 'With sessions', protocol: LEGACY },
  { label: 'Without', protocol: MODERN },
];

/** Whether calls leave anything behind. Nothing is timed, so the kinds run at once. */
export async function heap({ frameworks: [framework], operation }) {
  const rows = await Promise.all(
    KINDS.map(async (kind) => {
      const subject = await Subject.start({ ...kind, framework, operation, server: 'mounted' });
      const early = await heapAfter(subject, 20_000);
      const late = await heapAfter(subject, 180_000);
      await subject.stop();
      return {
        Clients: kind.label,
        Protocol: kind.protocol,
        '20,000 calls, MB': megabytes(early, 1),
        '200,000 calls, MB': megabytes(late, 1),
        Change: change(late / early),
        Target: verdict(late / early <= 1.1),
      };
    }),
  );
  printTable(`Heap after garbage collection, mounted on ${framework}. Target: within 10%.`, rows);
}

/** Clients keep leaving without a word, and new ones arrive. */
async function heapAfter(subject, calls) {
  for (let made = 0; made < calls; made += CALLS_PER_GREETING) {
    await subject.greet();
    await subject.call(CALLS_PER_GREETING);
  }
  return subject.server.ask('heapBytes');
}
