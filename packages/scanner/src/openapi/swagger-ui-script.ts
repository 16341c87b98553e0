// swagger-ui-express keeps no reference to the document given to `setup`. It only prints it, as indented JSON,
// into the script that it serves.
const PRINTED_DOCUMENT = /var options = \{\n {2}"swaggerDoc": (\{\n[^]*?\n {2}\})/;

/** The JSON of the document in swagger-ui-express's start-up script, if the text is that script. */
export function jsonInSwaggerUiScript(text: string): string | undefined {
  return PRINTED_DOCUMENT.exec(text)?.[1];
}
