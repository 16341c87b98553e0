import { toolNameOf, type Executor, type Inputs, type Module } from '@x/core';
import { invalidOption } from '../invalid-option';
import { describeTool, type Tool } from '../tools/describe-tool';
import type { ToolResult } from '../tools/tool-result';
import { CALL_TOOL, metaTools, readQuery, SEARCH_TOOLS } from './meta-tools';
import type * as indexing from './tool-index';

const MAX_MATCHES = 8;
const MAX_TOPICS = 50;

/** Offers modules through a search, in place of a list of them all. */
export class ToolSearch {
  #index: indexing.ToolIndex | undefined;
  readonly #pinned: ReadonlySet<string>;
  readonly #unchecked: Set<string>;

  constructor(
    private readonly executor: Executor,
    pinnedTools: readonly string[] = [],
  ) {
    if (!isListOfText(pinnedTools)) throw invalidOption('pinnedTools must be a list of IDs or tool names.');
    this.#pinned = new Set(pinnedTools.map(toolNameOf));
    this.#unchecked = new Set(pinnedTools);
  }

  offers(name: string): boolean {
    return name === SEARCH_TOOLS || name === CALL_TOOL;
  }

  /** The two search tools, and the pinned ones among the `visible` modules. */
  list(visible: readonly Module[]): Tool[] {
    this.#checkPins();
    // A background tool tells the agent to call a job tool, so those are always at hand.
    const pinned = visible.filter(
      ({ id, metadata }) =>
        metadata.job_tool !== undefined || (this.#pinned.has(toolNameOf(id)) && !this.offers(id)),
    );
    return [...metaTools(visible), ...pinned.map(describeTool)];
  }

  /** Answers `search_tools` from among the `visible` modules. */
  find(inputs: Inputs | undefined, visible: readonly Module[]): ToolResult {
    const query = readQuery(inputs);
    const allowed = new Set(visible);
    const matches = this.#currentIndex()
      .rank(query)
      .filter((module) => allowed.has(module));
    const tools = matches.slice(0, MAX_MATCHES).map(describeTool);
    const found = tools.length ? { tools } : { tools, hint: hintAbout(visible) };
    return { content: [{ type: 'text', text: JSON.stringify(found) }], structuredContent: found };
  }

  #currentIndex(): indexing.ToolIndex {
    const modules = this.executor.registry.list();
    if (this.#index?.modules === modules) return this.#index;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- loads minisearch, so not before it is needed
    const { ToolIndex } = require('./tool-index') as typeof indexing;
    return (this.#index = new ToolIndex(modules));
  }

  /** Not in the constructor, since a mounted server is made before the app's routes are. */
  #checkPins(): void {
    const { registry, logger } = this.executor;
    for (const name of this.#unchecked) {
      if (!registry.get(name))
        logger.warn({}, `${JSON.stringify(name)} is pinned, but no tool has that name.`);
    }
    this.#unchecked.clear();
  }
}

function isListOfText(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

/** Gives a model that found nothing the API's own words to try. */
function hintAbout(visible: readonly Module[]): string {
  const topics = new Set(
    visible.flatMap(({ id }) => id.split('.').find((word) => !/^(api|v\d+)$/.test(word)) ?? []),
  );
  const examples = [...topics].slice(0, MAX_TOPICS).join(', ');
  return examples ? `No tool matches. Try other words, such as: ${examples}.` : 'No tool matches.';
}
