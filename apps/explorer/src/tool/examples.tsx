import type { Example, Inputs } from '@x/core';
import { Code } from '../ui/code';

export function Examples({ examples, onUse }: { examples: Example[]; onUse: (input: Inputs) => void }) {
  return examples.map(({ title, description, inputs, output }) => (
    <section class="stack">
      <header class="example">
        <h2>{title}</h2>
        <button type="button" class="button small" onClick={() => onUse(inputs)}>
          Fill the form
        </button>
      </header>
      {description && <p class="hint">{description}</p>}
      <Code caption="Arguments" text={JSON.stringify(inputs)} />
      {output !== undefined && <Code caption="Output" text={JSON.stringify(output)} />}
    </section>
  ));
}
