import { scanApp, type AppAdapter, type Bindings } from '@x/scanner';
import { bindingsIn, toBinding } from '@x/scanner/internal';
import { CliError } from '../cli-error';

import { isSame } from './data/plain-data';
import { unstamped } from './merge/last-scan';
import { isEdited } from './merge/merge-binding';
import type { Found } from './plan-update';

/** Loads bindings as a server would. Each must give a tool: the scanned one, unless a person has edited it. */
export function verifyBindings(source: string | Bindings, adapter: AppAdapter, { match }: Found): number {
  const wanted = bindingsIn(source).filter(
    (each) => match(each) !== 'code' && !each.metadata?.x_scan?.hidden,
  );
  const faults = [];
  const { modules, warnings } = scanApp(adapter, { bindings: { spec_version: '1.0', bindings: wanted } });
  const loaded = new Map(modules.map((module) => [module.id, module]));
  for (const binding of wanted) {
    const module = loaded.get(binding.module_id);
    const modulePrefix = binding.metadata?.x_scan?.id_prefix;
    if (!module) {
      const cause = warnings.find(({ route }) => route === binding.target)?.message;
      faults.push(cause ?? `The binding ${binding.module_id} is no tool.`);
    } else if (!isEdited(binding) && !isSame(toBinding(module, { modulePrefix }), unstamped(binding))) {
      faults.push(`The binding ${binding.module_id} gives another tool than the scan did.`);
    }
  }
  if (faults.length) throw new CliError(['The bindings did not pass --verify.', ...faults].join('\n'));
  return wanted.length;
}
