import { toolNameOf, type Module } from '@x/core';
import { routeOf } from '@x/scanner';
import { gatherModules } from '../gather/gather-modules';
import { renderList } from '../shell/render-list';
import { printableJson } from '../text/printable';
import type { AppCommand } from './app-command';

export const listCommand: AppCommand = {
  purpose: 'scan',
  async run(context) {
    const { settings, launcher, terminal } = context;
    const modules = (await gatherModules(context, { acl: settings.acl })).modules.toSorted((a, b) =>
      a.id < b.id ? -1 : 1,
    );
    launcher.output.write(
      settings.json ? printableJson(modules.map(toListed)) : renderList(modules, terminal),
    );
  },
};

/** Its keys are promised for good. */
function toListed(module: Module): object {
  const { id, description, tags, inputSchema, outputSchema, examples } = module;
  const { readonly, destructive, idempotent, requiresApproval, discoverable } = module.annotations;
  const { method, path } = routeOf(module) ?? {};
  const annotations = { readonly, destructive, idempotent, requiresApproval, discoverable };
  const toolName = toolNameOf(id);
  return { id, toolName, description, method, path, tags, annotations, inputSchema, outputSchema, examples };
}
