import type { JsonSchema } from '@x/core';
import type { InputLocation, InputSource } from './route-facts';

/** Where one of a tool's inputs goes in the request, and where its schema came from. */
export interface RouteInput {
  /** The property in the tool's input schema. */
  key: string;
  in: InputLocation;
  /** What the request calls it. Null stands for the whole body or query. */
  name: string | null;
  source: InputSource;
}

/** A part of the request whose fields may be known only in part. */
export type OpenPart = 'body' | 'query';

/** An input before it has a key. */
export interface Field extends Omit<RouteInput, 'key'> {
  schema: JsonSchema;
  required: boolean;
}

/** Whether requests of this method are taken to have a body, until a source says otherwise. */
export function takesBody(method: string): boolean {
  return !['GET', 'HEAD', 'OPTIONS'].includes(method);
}
