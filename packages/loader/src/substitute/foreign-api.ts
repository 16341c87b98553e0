import { AppRun } from '../contain/app-run';
import { STAND_IN } from './stand-in';

/**
 * An API of another runtime, of which Node can do only the `known` part.
 * The rest is a stand-in for a scan, and otherwise throws when it is called.
 */
export function foreignApi(name: string, known: object): object {
  return new Proxy(known, {
    get(_, key): unknown {
      if (key in known || typeof key === 'symbol') return Reflect.get(known, key);
      if (key === 'then' || key === '__esModule') return undefined;
      return AppRun.current()?.options.purpose === 'scan' ? STAND_IN : unavailable(`${name}.${key}`);
    },
  });
}

function unavailable(name: string): object {
  return foreignApi(name, function refuse() {
    throw new Error(`${name} does not exist on Node, where x-scan runs the app.`);
  });
}
