// One server under test. It answers its parent's questions about what it has used.
import { Session } from 'node:inspector/promises';
import { SERVERS } from '../apps/servers.mjs';

let inspector;

const ANSWERS = {
  usage() {
    const { user, system } = process.cpuUsage();
    return { cpuMicros: user + system, rssBytes: process.memoryUsage.rss() };
  },
  async heapBytes() {
    // What a finalizer or a weak reference holds is freed only in a later turn.
    for (let pass = 0; pass < 3; pass++) await globalThis.gc({ type: 'major', execution: 'async' });
    return process.memoryUsage().heapUsed;
  },
  async startProfile() {
    inspector = new Session();
    inspector.connect();
    await inspector.post('Profiler.enable');
    await inspector.post('Profiler.setSamplingInterval', { interval: 250 });
    return inspector.post('Profiler.start');
  },
  stopProfile: async () => (await inspector.post('Profiler.stop')).profile,
};

const setup = JSON.parse(process.argv[2]);
process.on('disconnect', () => process.exit());
process.on('message', async (question) => process.send(await ANSWERS[question]()));
process.send(await SERVERS[setup.server](setup));
