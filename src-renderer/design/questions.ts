import { shallowRef } from 'vue';

interface Question<Answer extends string = string> {
  title: string;
  message: string;
  choices: readonly { value: Answer; label: string; primary?: boolean }[];
}

export const questions = shallowRef<readonly (Question & { answer(value?: string): void })[]>([]);

/** Resolves to the choice made, or to undefined if the dialog is dismissed. Questions wait their turn. */
export function ask<Answer extends string>(question: Question<Answer>): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const answer = (value?: string): void => {
      questions.value = questions.value.filter((open) => open.answer !== answer);
      resolve(value as Answer | undefined);
    };
    questions.value = [...questions.value, { ...question, answer }];
  });
}
