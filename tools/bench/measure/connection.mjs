import { Client } from 'undici';

const TIMEOUT_MS = 60_000;

/** One kept-alive connection. It builds no streams, so that the client is quicker than what it measures. */
export class Connection {
  #client;

  constructor(origin) {
    this.#client = new Client(origin, { headersTimeout: TIMEOUT_MS, bodyTimeout: TIMEOUT_MS });
  }

  /** Rejects for a status of 300 or more. */
  send(request) {
    return new Promise((resolve, reject) => {
      const chunks = [];
      let head;
      this.#client.dispatch(request, {
        onRequestStart: () => undefined,
        onResponseStart: (_controller, status, headers) => void (head = { status, headers }),
        onResponseData: (_controller, chunk) => void chunks.push(chunk),
        onResponseError: (_controller, error) => reject(error),
        onResponseEnd() {
          const text = Buffer.concat(chunks).toString();
          if (head.status < 300) resolve({ headers: head.headers, text });
          else reject(new Error(`${request.method} ${request.path} gave ${head.status}: ${text}`));
        },
      });
    });
  }

  close() {
    return this.#client.close();
  }
}
