import { distance } from 'fastest-levenshtein';
import type { Given, Layer } from './resolve-settings';
import { SETTING_ROWS, type SettingName } from './settings';

export const CONFIG_VARIABLE = 'XSCAN_CONFIG';

/** What the environment says, and what there is to tell the user about it. */
export interface Variables {
  layer: Layer;
  notes: string[];
}

/** Reads the `XSCAN_` variables. An empty one counts as unset. */
export function readVariables(env: NodeJS.ProcessEnv): Variables {
  const layer = new Map<SettingName, Given>();
  for (const [name, { variable, type }] of SETTING_ROWS) {
    const value = env[variable]?.trim();
    if (value) layer.set(name, { origin: variable, texts: type.repeats ? value.split(/[\r\n]+/) : [value] });
  }
  return { layer, notes: Object.keys(env).flatMap(noteOnTypo) };
}

/** A name that is far from all of ours may be the user's own, as for `${XSCAN_TOKEN}` in a config file. */
function noteOnTypo(variable: string): string[] {
  const known: string[] = [CONFIG_VARIABLE, ...SETTING_ROWS.map(([, setting]) => setting.variable)];
  if (!variable.startsWith('XSCAN_') || known.includes(variable)) return [];
  const [near] = known
    .filter((each) => distance(each, variable) <= 2)
    .sort((a, b) => distance(a, variable) - distance(b, variable));
  return near ? [`${variable} has no effect. Did you mean ${near}?`] : [];
}
