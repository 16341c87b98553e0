import { toolNameOf, type Module } from '@x/core';
import { outputSchemaOf } from '@x/core/internal';
import { parameterOrder } from '../tools/parameter-order';

/** A tool, as `/tools`, `/info` and the command `help` describe it. */
export function toolEntry(module: Module): object {
  const { id, description, documentation, tags, annotations, inputSchema, examples } = module;
  return {
    id,
    name: toolNameOf(id),
    description,
    documentation,
    tags,
    annotations,
    parameters: parameterOrder(module),
    inputSchema,
    outputSchema: outputSchemaOf(module),
    examples,
  };
}
