/** A valibot schema, or an action in its pipe. Each type has only some of these fields. */
export interface ValibotItem {
  kind: 'schema' | 'validation' | 'transformation' | 'metadata';
  type: string;
  pipe?: ValibotItem[];
  entries: Record<string, ValibotItem>;
  item: ValibotItem;
  items: ValibotItem[];
  rest: ValibotItem;
  key: ValibotItem;
  value: ValibotItem;
  options: ValibotItem[];
  wrapped: ValibotItem;
  getter: () => ValibotItem;
  literal?: unknown;
  class?: { name: string };
  default?: unknown;
  fallback?: unknown;
  requirement?: unknown;
  metadata?: unknown;
  title?: string;
  description?: string;
  examples?: unknown[];
  operation?: unknown;
}
