import { keyOf } from '../settings/config-key';
import { flagOf, SETTING_ROWS } from '../settings/settings';
import { didYouMean } from '../text/did-you-mean';

const squeezed = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

/** Says that a key is unknown, and which was meant. People also write a setting's flag, variable or option. */
export function explainKey(key: string): string {
  const [meant] =
    SETTING_ROWS.find(([name, { variable }]) =>
      [name, keyOf(name), flagOf(name), variable].some((spelling) => squeezed(spelling) === squeezed(key)),
    ) ?? [];
  const keys = ['apps', ...SETTING_ROWS.map(([name]) => keyOf(name))];
  const advice = meant ? ` Did you mean ${keyOf(meant)}?` : didYouMean(key, keys);
  return `There is no setting ${JSON.stringify(key)}.${advice || ' x-scan config --show lists them.'}`;
}
