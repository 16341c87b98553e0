/** Reads `a=1&b=2` as the app does. It is tried on several spellings of a value, so it must have no effects. */
export type FieldParser = (text: string) => unknown;

/**
 * How an app reads lists and objects from named texts: with this parser, or by a known convention. With
 * `flat`, a repeated name is a list and nothing nests. With `brackets`, `tag[]` and `filter[name]` do too.
 */
export type FieldSyntax = FieldParser | 'flat' | 'brackets';

/** The syntax of each part of a request that is made of named texts. The default is `flat`. */
export interface FieldSyntaxes {
  query?: FieldSyntax;
  urlencoded?: FieldSyntax;
  multipart?: FieldSyntax;
}
