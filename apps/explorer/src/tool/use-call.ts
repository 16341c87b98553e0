import type { Answer, Inputs } from '@x/core';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Client } from '../api/client';
import type { Question } from '../api/wire';
import type { Outcome } from '../result/outcome';

export interface OpenQuestion extends Question {
  answer: (answer: Answer) => void;
}

export interface Call {
  isRunning: boolean;
  /** That of the last call which has ended. */
  outcome?: Outcome;
  question?: OpenQuestion;
  run: (input: Inputs) => void;
  cancel: () => void;
}

/** Calls a tool, and follows the call through the questions that it has for the visitor. */
export function useCall(client: Client, name: string): Call {
  const [state, setState] = useState<Omit<Call, 'run' | 'cancel'>>({ isRunning: false });
  const open = useRef<OpenQuestion>(undefined);
  const controller = useRef<AbortController>(undefined);
  // A question that is left behind would keep its call waiting on the server.
  useEffect(() => () => open.current?.answer({ action: 'cancel' }), []);

  const ask = (question: Question): Promise<Answer> =>
    new Promise((answer) => {
      open.current = { ...question, answer };
      setState({ isRunning: true, question: open.current });
    });

  const follow = async (input: Inputs, signal: AbortSignal): Promise<Outcome> => {
    let answer: (Answer & { ticket: string }) | undefined;
    for (let ms = 0; ;) {
      setState(({ outcome }) => ({ isRunning: true, outcome }));
      const start = performance.now();
      const { value, failure } = await client.call(name, { input, answer }, signal);
      ms += performance.now() - start;
      if (failure) return { failure, ms };
      if (!('question' in value)) return { value, ms };
      answer = { ...(await ask(value.question)), ticket: value.question.ticket };
    }
  };

  const run = (input: Inputs): void => {
    if (controller.current) return;
    controller.current = new AbortController();
    void follow(input, controller.current.signal).then((outcome) => {
      controller.current = undefined;
      setState({ isRunning: false, outcome });
    });
  };
  return { ...state, run, cancel: () => controller.current?.abort() };
}
