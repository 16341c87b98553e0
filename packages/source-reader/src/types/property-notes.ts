import type { JsonSchema } from '@x/core';
import ts from 'typescript';
import { isAppCode } from './is-app-code';
import { literalValue } from './literal-value';

const NUMBER_TAGS = new Set(['minimum', 'maximum', 'minLength', 'maxLength', 'minItems', 'maxItems']);

/** What a property's doc comment and initial value add to its schema. */
export function propertyNotes(property: ts.Symbol, checker: ts.TypeChecker): JsonSchema {
  const declaration = property.declarations?.[0];
  if (!declaration || !isAppCode(declaration)) return {};

  const notes: JsonSchema = {};
  const description = ts.displayPartsToString(property.getDocumentationComment(checker)).trim();
  if (description) notes.description = description;
  for (const { name, text: parts } of property.getJsDocTags(checker)) {
    const text = ts.displayPartsToString(parts).trim();
    if (name === 'deprecated') notes.deprecated = true;
    else if (!text) continue;
    else if (name === 'example') notes.examples = [jsonOrText(text)];
    else if (name === 'default' || name === 'defaultValue') notes.default = jsonOrText(text);
    else if (name === 'format') notes.format = text;
    else if (NUMBER_TAGS.has(name) && Number.isFinite(Number(text))) notes[name] = Number(text);
  }
  const initializer = ts.isPropertyDeclaration(declaration) ? declaration.initializer : undefined;
  const initial = initializer && literalValue(initializer, checker);
  if (initial !== undefined) notes.default = initial;
  return notes;
}

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.replace(/^(['`])(.*)\1$/, '$2');
  }
}
