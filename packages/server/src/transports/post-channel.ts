import type { Departure } from '../http/departure';
import { EventStream } from '../http/event-stream';
import type { Reply } from '../http/exchange';
import { Channel } from '../mcp/channel';
import type { Message } from '../mcp/messages';
import type { Service } from '../mcp/service';

interface Post {
  departure: Departure;
  takesEvents: boolean;
  /** The reply where nothing but responses has to be sent. */
  plainReply: (responses: Message[]) => Reply;
  onEnd?: () => void;
}

/** The channel of one POST. It replies with plain JSON, unless something such as progress comes before the result. */
export function postChannel(
  { inFlight, backlog }: Service,
  { departure, takesEvents, plainReply, onEnd }: Post,
  reply: (reply: Reply) => void,
): Channel {
  departure.throwIfHappened();
  const responses: Message[] = [];
  let stream: EventStream | undefined;
  const close = (): void => void channel.close();
  const startStream = (): EventStream => {
    const started = new EventStream(backlog, close);
    for (const response of responses) started.send(response);
    reply(started.reply);
    return started;
  };
  const channel = new Channel(inFlight, {
    write(message) {
      if (!stream && !('method' in message)) responses.push(message as Message);
      else if (takesEvents) (stream ??= startStream()).send(message);
    },
    onIdle() {
      // A cancelled request gets no response, which only a stream can express.
      if (stream || !responses.length) (stream ??= startStream()).end();
      else reply(plainReply(responses));
      onEnd?.();
      departure.forget();
      close();
    },
  });
  departure.listen(close);
  return channel;
}
