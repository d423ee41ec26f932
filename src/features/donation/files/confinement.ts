import type { Viewer } from '../../../editing/viewer.js';

/** An editor, whose file or download reaches only the gifts of their charities and events. */
export type Editor = Pick<Viewer, 'charityKeys' | 'organiserKeys'>;

/** The flag of an import that holds its `Editor`. No command line can spell it. */
export const CONFINED_TO = 'confined to';

export const NOT_THEIRS = 'This is not one of your charities or events.';

/** SQL that is true of a stored gift that is the editor's own, and of any if there is no editor. */
export function isOwnGift(editor: Editor | undefined, gift: string): string {
  return isOwn(editor, `${gift}.charity_id`, `${gift}.event_id`);
}

/** The same of a charity's key, or an event's with a minus sign. */
export function isOwnRecipient(editor: Editor | undefined, recipient: string): string {
  return isOwn(editor, recipient, `-${recipient}`);
}

function isOwn(editor: Editor | undefined, charity: string, event: string): string {
  if (!editor) return 'true';
  const anyOf = (keys: ReadonlySet<number>): string => `any('{${[...keys].join()}}'::int[])`;
  return `(${charity} = ${anyOf(editor.charityKeys)}
    or ${event} = any(array(select id from event where organiser_id = ${anyOf(editor.organiserKeys)})))`;
}
