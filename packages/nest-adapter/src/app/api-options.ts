// What @nestjs/swagger's decorators leave as metadata. It is read without importing that package.

/** A value as `@ApiProperty` and its kin describe it: OpenAPI's keywords, with classes allowed for types. */
export interface ApiValue {
  type?: unknown;
  isArray?: boolean;
  enum?: unknown;
  required?: boolean | string[];
  selfRequired?: boolean;
  schema?: ApiValue;
  standardSchema?: object;
  properties?: Record<string, ApiValue>;
  [keyword: string]: unknown;
}

export interface ApiParameter extends ApiValue {
  in: string;
  name?: string;
}

export interface ApiResponse extends ApiValue {
  content?: Record<string, ApiValue>;
}

export interface ApiOperation {
  summary?: string;
  description?: string;
  operationId?: string;
  deprecated?: boolean;
}
