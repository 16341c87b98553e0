import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Subject } from '../measure/subject.mjs';
import { printTable } from '../print-table.mjs';
import { chosen, OURS, peersOn, REST } from '../setups.mjs';

const OWNERS_SHOWN = 14;

/** Where the server's time goes, by the code in which each sample fell. */
export async function profile(options) {
  for (const framework of options.frameworks) {
    for (const setup of chosen([REST, ...OURS, ...peersOn(framework)], framework, options)) {
      const subject = await Subject.start(setup);
      await subject.call(options.warmUp);
      await subject.server.ask('startProfile');
      await subject.call(options.rounds * options.calls);
      const recorded = await subject.server.ask('stopProfile');
      await subject.stop();

      const file = join(tmpdir(), `${framework}-${setup.server}-${setup.protocol}.cpuprofile`);
      writeFileSync(file, JSON.stringify(recorded));
      printTable(
        `${setup.label}, ${setup.protocol}, on ${framework}. For DevTools: ${file}`,
        sharesOf(recorded),
      );
    }
  }
}

function sharesOf({ nodes }) {
  const busy = nodes.filter(({ callFrame }) => callFrame.functionName !== '(idle)');
  const total = busy.reduce((sum, { hitCount }) => sum + hitCount, 0);
  const hits = new Map();
  for (const { callFrame, hitCount } of busy) {
    const owner = ownerOf(callFrame);
    hits.set(owner, (hits.get(owner) ?? 0) + hitCount);
  }
  return [...hits]
    .sort(([, a], [, b]) => b - a)
    .slice(0, OWNERS_SHOWN)
    .map(([owner, count]) => ({ Code: owner, Share: `${((count / total) * 100).toFixed(1)}%` }));
}

function ownerOf({ url, functionName }) {
  if (!url) return functionName.startsWith('(') ? functionName : 'Native code and system calls';
  if (/^node:(_http|net|.*stream|events)/.test(url)) return "Node's HTTP, streams and events";
  if (/^node:.*(abort_controller|event_target)/.test(url)) return "Node's abort signals";
  if (url.startsWith('node:')) return 'The rest of Node';
  const path = url.replaceAll('\\', '/');
  const ours = /packages\/([^/]+)\/dist/.exec(path)?.[1];
  return /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? (ours ? `@x/${ours}` : 'The app');
}
