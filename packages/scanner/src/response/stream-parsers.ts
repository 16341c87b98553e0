import { createParser } from 'eventsource-parser';

/** Takes the text of a stream, in pieces of any length. */
interface StreamParser {
  feed: (text: string) => void;
  /** The stream has ended by itself. */
  end?: () => void;
}

/** Hears each item as JSON, and as the app wrote it. */
type OnItem = (json: string, written: string) => void;

export type StreamFormat = (onItem: OnItem) => StreamParser;

/** How to read a body of this media type item by item, where it is a stream. */
export function streamFormatOf(mediaType: string): StreamFormat | undefined {
  if (mediaType === 'text/event-stream') return serverSentEvents;
  return /[/+](x-)?(ndjson|jsonl|json-?lines)$|\/stream\+json$/.test(mediaType) ? jsonLines : undefined;
}

function serverSentEvents(onItem: OnItem): StreamParser {
  return createParser({
    onEvent({ event, id, data }) {
      const labels = JSON.stringify({ event, id }).slice(1, -1);
      onItem(`{${labels}${labels && ','}"data":${asJson(data)}}`, data);
    },
  });
}

function jsonLines(onItem: OnItem): StreamParser {
  let pending = '';
  const feed = (text: string): void => {
    const lines = text.split('\n');
    lines[0] = pending + (lines[0] ?? '');
    pending = lines.pop() ?? '';
    for (const line of lines.map((each) => each.trim())) if (line) onItem(asJson(line), line);
  };
  return { feed, end: () => feed('\n') };
}

/** JSON stays as it was written, which keeps digits that a JavaScript number would lose. */
function asJson(text: string): string {
  try {
    JSON.parse(text);
    return text;
  } catch {
    return JSON.stringify(text);
  }
}
