/** Finds `@username` as the server does. `tests/cases/mentions.json` holds the two together. */

const LETTER = String.raw`\p{L}\p{N}_`;
const START = `(?<![${LETTER}@])@`;
const MENTION = new RegExp(`${START}([${LETTER}.@+-]{1,160})`, "gu");
const BEING_TYPED = new RegExp(`${START}([${LETTER}.@+-]{0,160})$`, "u");

export const folded = (name: string) => name.normalize("NFKC").toLowerCase();

/** Each user name, with the start and end of its mention. A full stop may end a name or a sentence. */
export function findMentions(text: string, usernames: { has(name: string): boolean }) {
  return [...text.matchAll(MENTION)].flatMap(({ 1: whole = "", index: start }) => {
    let typed = whole;
    while (!usernames.has(folded(typed)) && /.[.@+-]$/u.test(typed)) typed = typed.slice(0, -1);
    const username = folded(typed);
    return usernames.has(username) ? [{ username, start, end: start + 1 + typed.length }] : [];
  });
}

/** What follows the `@` of a mention that ends at the caret. */
export function mentionBeingTyped(text: string, caret: number): string | undefined {
  return text.slice(0, caret).match(BEING_TYPED)?.[1];
}
