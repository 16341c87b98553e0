import { describeParameter, type Operation } from './describe-operation';
import { parametersIn, writePath, type Spelling } from './path-spellings';

interface PathItem {
  path: string;
  names: string[];
  operations: Record<string, object>;
}

/** The `paths` of a document. OpenAPI takes paths that differ only in their parameters' names to be one. */
export class OpenApiPaths {
  readonly #itemsByShape = new Map<string, PathItem>();

  /** Gives false where the path has an operation for that method already. */
  add(method: string, spelling: Spelling, operationId: string, operation: Operation): boolean {
    const { names, operations } = this.#itemFor(spelling);
    if (method in operations) return false;
    const inPath = parametersIn(spelling).map((part, index) => {
      const schema = operation.pathSchemas.get(part.name) ?? { type: 'string' };
      return describeParameter({ name: names[index] ?? part.name, in: 'path', required: true }, schema);
    });
    const parameters = [...inPath, ...operation.parameters];
    operations[method] = {
      operationId,
      ...operation.heading,
      ...(parameters.length > 0 && { parameters }),
      ...operation.exchange,
    };
    return true;
  }

  toObject(): Record<string, Record<string, object>> {
    const items = [...this.#itemsByShape.values()].toSorted((a, b) => (a.path < b.path ? -1 : 1));
    return Object.fromEntries(items.map(({ path, operations }) => [path, operations]));
  }

  #itemFor(spelling: Spelling): PathItem {
    const known = this.#itemsByShape.get(writePath(spelling));
    if (known) return known;
    const names: string[] = [];
    for (const part of parametersIn(spelling)) {
      const stem = part.name.replace(/[{}/?#*]/g, '_');
      let name = stem;
      for (let count = 2; names.includes(name); count++) name = `${stem}${count}`;
      names.push(name);
    }
    const item = { path: writePath(spelling, names), names, operations: {} };
    this.#itemsByShape.set(writePath(spelling), item);
    return item;
  }
}
