import type { ClassSchemaOptions, DecoratedClass } from './decorated-class';
import {
  transformerStorages,
  type Discriminator,
  type TransformerStorage,
} from './private-transformer-storage';

/** What class-transformer does to a property. */
export interface Transformation {
  /** The property's name in JSON. */
  name: string;
  dropped: boolean;
  /** The class that `@Type` names. */
  type: unknown;
  discriminator: Discriminator | undefined;
  /** The source text of its `@Transform` functions. */
  code: string;
  /** They run, and may give a value, even where the request has none. */
  fillsIn: boolean;
}

/** Gives a look-up of the transformation of each property of a class. */
export function transformationsOf(
  type: DecoratedClass,
  { side, excludeExtraneousValues }: ClassSchemaOptions,
): (property: string) => Transformation {
  const storages = transformerStorages(type);
  const find = <Entry>(
    tableOf: (storage: TransformerStorage) => Map<unknown, Map<string | undefined, Entry>>,
    property: string | undefined,
    owners = lineageOf(type),
  ): Entry[] =>
    owners.flatMap((owner) => storages.flatMap((each) => tableOf(each).get(owner)?.get(property) ?? []));
  const applies = ({ options }: { options?: { toClassOnly?: boolean; toPlainOnly?: boolean } }): boolean =>
    !options?.toClassOnly === !options?.toPlainOnly ||
    Boolean(side === 'output' ? options?.toPlainOnly : options?.toClassOnly);
  const exposedOnly =
    excludeExtraneousValues || find((each) => each._excludeMetadatas, undefined, [type]).length > 0;

  return (property) => {
    const [typed] = find((each) => each._typeMetadatas, property);
    const exposed = find((each) => each._exposeMetadatas, property).find(applies);
    const excluded = find((each) => each._excludeMetadatas, property).some(applies);
    const transforms = find((each) => each._transformMetadatas, property).flat();
    const code = transforms.filter(applies).map(({ transformFn }) => String(transformFn));
    return {
      name: exposed?.options?.name ?? property,
      dropped: excluded || (exposedOnly && !exposed),
      type: namedType(typed?.typeFunction),
      discriminator: typed?.options?.discriminator,
      code: code.join('\n'),
      fillsIn: Boolean(exposed) && code.length > 0,
    };
  };
}

function lineageOf(type: object | null): object[] {
  return typeof type === 'function' ? [type, ...lineageOf(Reflect.getPrototypeOf(type))] : [];
}

function namedType(typeFunction: (() => unknown) | undefined): unknown {
  try {
    return typeFunction?.();
  } catch {
    // It picks the class by looking at the request.
    return undefined;
  }
}
